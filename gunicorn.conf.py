"""Read by `gunicorn app:server`. WEB_CONCURRENCY sets the number of processes."""

import os

bind = "127.0.0.1:8050"
# More than the queue holds, so that cached views, progress and /health always find a thread.
_queue = os.environ.get("FISHDASH_QUEUE", "").strip()
threads = 16 + (int(_queue) if _queue.isdecimal() else 24)
timeout = 120
graceful_timeout = 5  # A page sends its request again, so a restart need not wait for long jobs.
