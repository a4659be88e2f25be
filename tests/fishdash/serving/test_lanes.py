import os

import pytest

from fishdash.serving import lanes
from solvers.runtime import threads


@pytest.mark.skipif(not hasattr(os, "sched_getaffinity"), reason="Cores cannot be chosen here.")
def test_a_lane_has_every_core_although_the_thread_that_started_it_had_one():
    try:
        with threads.limited_to(2):
            cores = threads.each(lambda _: lanes.run(os.sched_getaffinity, 0), range(2))
    finally:
        while lanes._idle:
            lanes._idle.pop().end()
    assert cores == [os.sched_getaffinity(0)] * 2
