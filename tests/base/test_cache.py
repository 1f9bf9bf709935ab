"""Work that is done once for everybody."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import spade_core as sc
from spade_core.base.plugins import registry
from spade_core.base.plugins.kinds import GUIDE
from spade_core.base.progress import unwatched
from spade_core.base.sharing import cache, disk
from spade_core.base.sharing.cache import Cache, Reach, once
from spade_core.base.sharing.weight import weigh
from tests import ROOT
from tests.support.waiting import until


class Left(BaseException):
    """As Streamlit stops a script."""


def all_at_once(count, make):
    """`make` is held up until all the others are waiting for it. Returns each one's future."""
    store, waiting = Cache(10_000), set()

    def held_up(progress):
        until(lambda: len(waiting) >= count - 1)
        return make()

    with ThreadPoolExecutor(count) as pool:
        return [
            pool.submit(store.get, "key", held_up, lambda _, i=i: waiting.add(i))
            for i in range(count)
        ]


def test_those_who_ask_together_get_one_result():
    assert len({future.result() for future in all_at_once(30, object)}) == 1


def test_an_error_reaches_all_who_wait_and_is_not_kept():
    tries = []

    def fail():
        tries.append(1)
        raise ValueError("no")

    assert all(isinstance(future.exception(), ValueError) for future in all_at_once(5, fail))
    assert len(tries) == 1
    with pytest.raises(ValueError, match="no"):
        once("test", "error", lambda _: fail())
    assert once("test", "error", lambda _: 5) == 5


def test_when_the_maker_leaves_one_of_the_others_takes_over():
    tries = []

    def make():
        tries.append(1)
        if len(tries) == 1:
            raise Left
        return "made"

    outcomes = [future.exception() or future.result() for future in all_at_once(5, make)]
    assert (outcomes.count("made"), len(tries)) == (4, 2)


def test_it_stays_within_its_bytes_by_dropping_the_least_used():
    store, made = Cache(350_000), []

    def get(name, size=100_000):
        store.get(name, lambda _: made.append(name) or np.zeros(size, np.uint8), unwatched)
        assert store.bytes <= store.most_bytes

    for name in "abcadab":
        get(name)
    for name, size in (("huge", 400_000), ("huge", 400_000), ("a", 100_000)):
        get(name, size)
    assert made == [*"abcdb", "huge", "huge"]


def test_a_view_weighs_what_it_keeps_alive_and_a_recording_its_values():
    whole = np.zeros(100_000)
    assert whole.nbytes < weigh({"a": [whole[:1], whole[1:]]}) < 1.01 * whole.nbytes
    assert weigh(sc.record(sc.get_problem("sphere"), rng=1, max_evals=20_000)) > 8 * 20_000


def test_only_the_same_inputs_find_a_result():
    inputs = [1, 1.5, "1", [1], b"1", b"2", {"a": 1}, {"a": 2}, None]
    assert [once("inputs", each, lambda _, each=each: [each]) for each in inputs] == [
        [each] for each in inputs
    ]
    assert once("other", 1, lambda _: "other") == "other"
    assert once("inputs", 1, lambda _: "mine", reach=Reach.NOBODY) == "mine"
    with pytest.raises(TypeError, match="plain data"):
        once("inputs", np.zeros(2_000), lambda _: 0)


@pytest.fixture
def on_disk(tmp_path, monkeypatch):
    """Asks as another process would."""
    monkeypatch.setattr(disk, "folder", tmp_path)
    monkeypatch.setattr(disk, "LEAST_SECONDS", 0)

    def get(inputs, made):
        cache.memory.clear()
        return once("disk", inputs, lambda _: made, reach=Reach.ALL_PROCESSES)

    return get


def test_a_recording_comes_back_from_the_disk_with_the_same_frames(on_disk, eight):
    on_disk(1, eight)
    again = on_disk(1, None)
    assert again is not eight
    assert np.array_equal(again[37].positions, eight[37].positions)


def test_a_damaged_file_is_made_again(on_disk, tmp_path):
    on_disk(1, "first")
    (path,) = tmp_path.iterdir()
    path.write_bytes(path.read_bytes()[:-3])
    assert [on_disk(1, "second"), on_disk(1, "third")] == ["second", "second"]


@pytest.mark.skipif(sys.platform == "win32", reason="it has no such modes")
@pytest.mark.parametrize("opened", ["", "*.pickle"])
def test_nothing_that_others_could_write_is_unpickled(on_disk, tmp_path, opened):
    on_disk(1, "planted")
    (next(tmp_path.glob(opened)) if opened else tmp_path).chmod(0o777)
    assert [on_disk(1, "second"), on_disk(1, "third")] == ["second", "second"]


def test_what_another_release_cached_is_deleted(on_disk, tmp_path):
    on_disk(1, "ours")
    (older := tmp_path / f"{'0' * 32}.pickle").touch()
    disk.use(tmp_path)
    assert not older.exists() and on_disk(1, "again") == "ours"


def test_the_disk_stays_within_its_bytes(on_disk, tmp_path, monkeypatch):
    monkeypatch.setattr(disk, "MOST_BYTES", 3_500)
    for key in range(9):
        on_disk(key, bytes(1_000))
    assert len(list(tmp_path.iterdir())) == 3


def test_a_folder_that_cannot_be_written_costs_only_time(on_disk, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setattr(disk, "folder", tmp_path / "file" / "cache")
    assert [on_disk(1, "first"), on_disk(1, "second")] == ["first", "second"]


def test_what_a_plugin_made_is_not_left_for_the_next_server(on_disk, tmp_path, monkeypatch):
    monkeypatch.setitem(registry._named[GUIDE], ("my-rule", "mine.py"), [])
    on_disk({"guide": "my-rule"}, "made")
    assert not list(tmp_path.iterdir())


OTHER_PROCESS = """
import pathlib, sys
from spade_core.base.sharing import cache, disk
disk.folder, disk.LEAST_SECONDS = pathlib.Path(sys.argv[1]), 0
cache.once("disk", 1, lambda _: input("making\\n"), reach=cache.Reach.ALL_PROCESSES)
"""


@pytest.mark.slow
@pytest.mark.parametrize("dies", [False, True])
def test_a_process_waits_for_another_that_is_making_the_same(on_disk, tmp_path, dies):
    command = [sys.executable, "-c", OTHER_PROCESS, tmp_path]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=ROOT, text=True, **pipes) as other:
        assert other.stdout.readline() == "making\n"
        waited = threading.Event()

        def waiting(_):
            if not waited.is_set():
                other.kill() if dies else other.communicate("theirs\n")
            waited.set()

        cache.memory.clear()
        made = once("disk", 1, lambda _: "mine", waiting, Reach.ALL_PROCESSES)
    assert made == ("mine" if dies else "theirs")
