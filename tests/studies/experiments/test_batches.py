"""What stands between the workers and a slow disk."""

from itertools import count
from threading import Event

import pytest

from spade_core.studies.experiments import batches


def test_what_arrives_during_one_batch_goes_into_the_next_and_survives_an_interruption():
    writing, produced, written = Event(), Event(), []

    def items():
        yield 0
        assert writing.wait(60)
        yield from (1, 2, 3)
        produced.set()
        raise KeyboardInterrupt

    def write(batch):
        writing.set()
        assert produced.wait(60)
        written.append(batch)

    with pytest.raises(KeyboardInterrupt):
        batches.consume(items(), write)
    assert written == [[0], [1, 2, 3]]


@pytest.mark.parametrize(("took", "rest"), [(0.25, 0.25), (60, batches.LONGEST_REST_SECONDS)])
def test_the_consumer_rests_as_long_as_it_worked(monkeypatch, took, rest):
    rested, rests, clock = Event(), [], count(0, took)

    class Time:
        monotonic = clock.__next__

        def sleep(seconds):
            rests.append(seconds)
            rested.set()

    def items():
        yield 0
        assert rested.wait(60)

    monkeypatch.setattr(batches, "time", Time)
    batches.consume(items(), len)
    assert rests == [rest]


@pytest.mark.parametrize("items", [[1], count()], ids=["the last", "endless"])
def test_the_consumers_error_stops_the_producer(items):
    with pytest.raises(ZeroDivisionError):
        batches.consume(items, lambda batch: 1 / 0)
