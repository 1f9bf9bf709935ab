"""Long work gives way to quick work."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from types import SimpleNamespace

import pytest

from spade_core.base.sharing import turns


@pytest.fixture
def rests(monkeypatch):
    """Says whether work that has had so much of the processor would rest now."""
    clock = [0.0]
    hands = {"thread_time": lambda: clock[0], "monotonic": lambda: clock[0], "sleep": float}
    monkeypatch.setattr(turns, "time", SimpleNamespace(**hands))
    waits = []
    monkeypatch.setattr(turns, "_wait_in_line", lambda: None)
    monkeypatch.setattr(turns._changed, "wait_for", lambda quiet, _: waits.append(not quiet()))

    def work(seconds):
        waits.clear()
        with turns.attending():
            for _ in range(round(seconds / 0.02)):
                clock[0] += 0.02
                turns.give_way()
        return any(waits)

    def in_its_own_thread(seconds):
        with ThreadPoolExecutor() as pool:
            return pool.submit(work, seconds).result()

    return in_its_own_thread


@pytest.mark.parametrize(
    ("doing", "seconds", "expected"),
    [
        (nullcontext, 1, True),
        (nullcontext, 0.1, False),
        (turns.standing_by, 1, False),
        (turns.in_the_background, 1, False),
    ],
)
def test_only_long_work_rests_and_only_for_quick_work(rests, doing, seconds, expected):
    with turns.attending(), doing():
        assert rests(seconds) == expected


def test_background_work_goes_on_once_the_picture_is_made():
    waiter = threading.Thread(target=turns.wait_for_quiet, args=(600,), daemon=True)
    with turns.attending():
        waiter.start()
        waiter.join(0.1)
        assert waiter.is_alive()
    waiter.join(60)
    assert not waiter.is_alive()


@pytest.mark.parametrize(("patience", "overtakes"), [(600, False), (0.01, True)])
def test_quick_work_waits_for_the_piece_before_it_but_not_for_ever(
    patience, overtakes, monkeypatch
):
    monkeypatch.setattr(turns, "PATIENCE_SECONDS", patience)
    follower = threading.Thread(target=turns.attending()(lambda: None), daemon=True)
    with turns.attending():
        follower.start()
        follower.join(60 if overtakes else 0.1)
        assert follower.is_alive() != overtakes
    follower.join(60)
    assert not follower.is_alive()
