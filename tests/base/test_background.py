import threading

import pytest

from spade_core.base.sharing import background, turns
from spade_core.base.sharing.background import BackgroundTask


@pytest.fixture(autouse=True)
def no_patience(monkeypatch):
    monkeypatch.setattr(turns, "QUICK_SECONDS", 0)


class Work:
    """It reports half, and then goes on reporting until it is let go."""

    def __init__(self):
        self.starts, self.halfway, self.go, self.ended = 0, *(threading.Event() for _ in range(3))

    def __call__(self, progress):
        self.starts += 1
        try:
            while not self.go.wait(0.001):
                progress(0.5)
                self.halfway.set()
        finally:
            self.ended.set()
        return "made"


def test_it_tells_its_progress_and_then_its_result():
    going = BackgroundTask(work := Work())
    assert going.result(0) is None
    assert work.halfway.wait(30) and going.share == 0.5
    work.go.set()
    assert (going.result(30), going.result(0), work.starts) == ("made", "made", 1)


def test_work_that_is_dropped_stops_and_starts_again_if_it_is_asked_for():
    going = BackgroundTask(work := Work())
    going.result(0)
    going.drop()
    assert work.ended.wait(30)
    work.go.set()
    assert (going.result(30) or going.result(30), work.starts) == ("made", 2)


def test_work_that_nobody_asks_after_stops(monkeypatch):
    monkeypatch.setattr(background, "LEASE_SECONDS", 0)
    BackgroundTask(work := Work()).result(0)
    assert work.ended.wait(30)


def test_its_error_is_the_askers():
    with pytest.raises(ZeroDivisionError):
        BackgroundTask(lambda progress: 1 / 0).result(30)
