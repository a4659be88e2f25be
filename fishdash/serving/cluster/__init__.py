"""Several machines: the pieces of long jobs go to Celery workers, by way of Redis."""

from fishdash import settings
from solvers.runtime import pieces


def join() -> None:
    """Does nothing unless FISHDASH_REDIS_URL is set."""
    if settings.redis_url():
        from fishdash.serving.cluster.carrier import carry

        pieces.carry_with(carry)
