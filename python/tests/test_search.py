import _thread
import threading
import time

import pytest

from packspec import Spec


def assert_no_search_is_left():
    def is_idle():
        before = time.process_time()
        time.sleep(0.2)
        return time.process_time() - before < 0.02

    assert any(is_idle() for _ in range(50))


def test_ctrl_c_from_another_thread_ends_it(hard):
    # The timer's thread runs only if the search releases the GIL.
    threading.Timer(0.3, _thread.interrupt_main).start()
    started = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        Spec(hard).solve(time_limit=60)
    assert time.monotonic() - started < 10
    assert_no_search_is_left()


def test_a_cancelled_search_gives_the_best_so_far(hard):
    stop, seen, shares, threads = threading.Event(), [], [], set()

    def improved(layout):
        seen.append(layout.utilization)
        threads.add(threading.current_thread())
        stop.set()

    layout = Spec(hard).solve(time_limit=float("inf"), cancel=stop, on_improvement=improved, on_progress=shares.append)
    assert layout.complete
    assert seen == sorted(seen)
    assert (seen[-1], shares[-1], threads) == (layout.utilization, 1, {threading.current_thread()})
    assert 0 <= shares[0] < 1


def test_a_callback_that_raises_ends_it(hard):
    with pytest.raises(ZeroDivisionError):
        Spec(hard).solve(time_limit=60, on_progress=lambda _: 1 / 0)
    assert_no_search_is_left()
