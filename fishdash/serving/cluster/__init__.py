"""Several machines: the pieces of long jobs go to Celery workers, by way of Redis."""

from fishdash import settings
from fishdash.serving import lanes
from solvers.runtime import pieces


def join() -> None:
    """Lets pieces go to processes of this machine and, if FISHDASH_REDIS_URL is set, to workers."""
    pieces.run_apart_with(lanes.run)
    if settings.redis_url():
        from fishdash.serving.cluster.carrier import carry

        pieces.carry_with(carry)
