"""`python -m fishdash` is the same as `fishdash`."""

import sys

from fishdash.cli.main import main

sys.exit(main())
