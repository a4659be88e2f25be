import time

import pytest

from solvers.runtime import progress, threads


def test_nested_stages_report_their_share_of_the_whole():
    seen = []
    with progress.watching(lambda *report: seen.append(report)), progress.stage(0.5, 1, "Second"):
        progress.each(lambda _: progress.report(0.5), "ab")
    assert seen[-1] == (0.875, "Second")
    assert seen == sorted(seen)


def test_threads_keep_the_order_of_the_items():
    with threads.limited_to(3):
        assert threads.each(lambda k: time.sleep(0.01 * (5 - k)) or k, range(5)) == [0, 1, 2, 3, 4]


def test_cancelling_stops_every_thread():
    def endless(_):
        while True:
            progress.report(0.5)
            time.sleep(0.005)

    def cancel(done, _):
        raise InterruptedError

    with threads.limited_to(2), progress.watching(cancel), pytest.raises(InterruptedError):
        threads.each(endless, range(6))
