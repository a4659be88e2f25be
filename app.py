"""FishDash for a WSGI server (`gunicorn app:server`), or on its own (`python app.py`)."""

import sys

if __name__ == "__main__":
    from fishdash.cli.main import main

    sys.exit(main(["serve", *sys.argv[1:]]))

from fishdash.serving.warm_up import solve_ahead
from fishdash.ui.app import create_app

app = create_app()
server = app.server
solve_ahead()
