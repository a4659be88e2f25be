"""Read by `gunicorn app:server`. WEB_CONCURRENCY sets the number of processes."""

bind = "127.0.0.1:8050"
threads = 8  # So that a page can ask for progress, or cancel, while its solve runs.
timeout = 120
