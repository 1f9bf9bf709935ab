"""Finished runs in an SQLite file. They are committed as they arrive, so a crash loses none."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path

from spade_core.optimisers.contract.pickles import REVISION
from spade_core.studies.experiments.one_run import RunRecord
from spade_core.studies.experiments.plan import Cell, Plan

# Raise FORMAT, and migrate in `_prepare`, when the table or the checkpoints change.
APPLICATION_ID, FORMAT = int.from_bytes(b"SPDE"), 1
MAGIC = b"SQLite format 3\0"
# How long to wait for another process's transaction.
PATIENCE_SECONDS = 60
# The most runs in a store that is uploaded. Those of a real one take over 200 bytes each.
MAX_UPLOADED_RUNS, MAX_ROW_BYTES = 200_000, 1 << 20

CELL = "algorithm, settings, problem, dimension"
KEY = f"{CELL}, plan_seed, run, revision"
SCHEMA = f"""
CREATE TABLE runs (
    algorithm TEXT NOT NULL, settings TEXT NOT NULL, problem TEXT NOT NULL,
    dimension INTEGER NOT NULL, plan_seed INTEGER NOT NULL, run INTEGER NOT NULL,
    revision INTEGER NOT NULL, seed INTEGER NOT NULL,
    failure TEXT,  -- why the run failed; if so, the columns below are NULL
    error REAL, evaluations INTEGER, seconds REAL,
    curve BLOB,  -- little-endian float32: the best error at each checkpoint
    best BLOB,  -- little-endian float64: the best point
    probe TEXT,  -- JSON: further measurements
    PRIMARY KEY ({KEY})
)"""
# All that a file holds, but for SQLite's own statistics; and then the table's columns.
SHAPE = (
    "SELECT type, name, rootpage > 0 FROM (SELECT * FROM sqlite_master UNION ALL "
    "SELECT * FROM sqlite_temp_master) WHERE NOT (type = 'table' AND name GLOB 'sqlite_stat?')",
    "SELECT 'column', * FROM (SELECT name, cid, type, pk, hidden FROM pragma_table_xinfo('runs'))",
)
DAMAGED = "It is damaged, or only part of it was copied."
# A success replaces a failure, or adds a probe. Nothing else is ever overwritten.
INSERT = f"""
INSERT INTO runs VALUES ({", ".join("?" * 15)}) ON CONFLICT ({KEY}) DO UPDATE SET
    (failure, error, evaluations, seconds, curve, best, probe) = (excluded.failure, excluded.error,
    excluded.evaluations, excluded.seconds, excluded.curve, excluded.best, excluded.probe)
WHERE failure IS NOT NULL OR (probe IS NULL AND excluded.probe IS NOT NULL)"""


class StoreError(OSError):
    """The file could not be read or written. What it already held is safe."""


def is_database(source: Path | bytes) -> bool:
    if isinstance(source, bytes):
        return source.startswith(MAGIC)
    # What is read from a pipe is gone.
    if not source.is_file():
        return False
    with source.open("rb") as file:
        return file.read(len(MAGIC)) == MAGIC


def _check_header(header: bytes, name: object) -> None:
    """Judge a file by its first bytes, because merely opening it with SQLite can change it."""
    if not is_database(header) or int.from_bytes(header[68:72]) != APPLICATION_ID:
        raise ValueError(f"{name} is not a spadepso result store, and was left as it is")
    if (version := int.from_bytes(header[60:64])) > FORMAT:
        raise ValueError(
            f"{name} is in format {version}, and this release reads up to format {FORMAT}. It was "
            "left as it is; upgrade spadepso"
        )


@contextmanager
def opened(path: Path, create: bool = False) -> Iterator[sqlite3.Connection]:
    if create and not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
    else:
        with path.open("rb") as file:
            # A process that was killed as it made the file leaves it empty.
            if header := file.read(100):
                _check_header(header, path)
    connect = partial(sqlite3.connect, isolation_level=None, check_same_thread=False)
    with _explained(path), closing(connect(path, PATIENCE_SECONDS)) as connection:
        _prepare(connection, create)
        _check_schema(connection, path)
        yield connection


@contextmanager
def opened_from(content: bytes, name: str) -> Iterator[sqlite3.Connection]:
    """A store that is held in memory, to read."""
    _check_header(content[:100], name)
    with _explained(name), closing(sqlite3.connect(":memory:")) as connection:
        connection.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, MAX_ROW_BYTES)
        connection.deserialize(content)
        _check_schema(connection, name)
        check_size(connection, name, MAX_UPLOADED_RUNS)
        # In a damaged file, many rows can share their pages, and so be far larger than the file.
        if connection.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
            raise StoreError(f"{name} could not be used. {DAMAGED}")
        yield connection


def check_size(connection: sqlite3.Connection, name: object, most: int) -> None:
    """Refuse a store of over `most` runs, without counting them all."""
    if connection.execute("SELECT 1 FROM runs LIMIT 1 OFFSET ?", [most]).fetchone():
        raise ValueError(f"{name} has more than {most:,} runs, the most that can be read here")


def _check_schema(connection: sqlite3.Connection, name: object) -> None:
    """Refuse anything but our table. A view or a trigger would run the file's own SQL."""
    with closing(sqlite3.connect(":memory:")) as model:
        model.execute(SCHEMA)
        for query in SHAPE:
            found, ours = (set(each.execute(query)) for each in (connection, model))
            if found != ours:
                strays = ", ".join(sorted(f"{row[0]} {row[1]}"[:60] for row in found - ours)[:3])
                raise ValueError(
                    f"{name} was left as it is. A store has only the table that spadepso made, "
                    f"and this {f'has the {strays}' if strays else 'lacks some of that'}"
                )


def _prepare(connection: sqlite3.Connection, create: bool) -> None:
    def is_blank() -> bool:
        return connection.execute("PRAGMA user_version").fetchone() == (0,)

    if is_blank() and not create:
        connection.execute(SCHEMA.replace("TABLE", "TEMPORARY TABLE"))
    elif is_blank():
        connection.execute("BEGIN IMMEDIATE")
        # Another process may have got here first.
        if is_blank():
            connection.execute(SCHEMA)
            connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            connection.execute(f"PRAGMA user_version = {FORMAT}")
        connection.execute("COMMIT")


@contextmanager
def _explained(name: object) -> Iterator[None]:
    try:
        yield
    except sqlite3.DatabaseError as error:
        remedy = {
            sqlite3.SQLITE_FULL: "The disk is full: free some space.",
            sqlite3.SQLITE_IOERR: "The disk may be full, or the file past a limit on its size.",
            sqlite3.SQLITE_BUSY: "Another program is holding it: close that.",
            sqlite3.SQLITE_CORRUPT: DAMAGED,
        }.get(getattr(error, "sqlite_errorcode", 0) & 0xFF, "Check the file and its folder.")
        raise StoreError(f"{name} could not be used ({error}). {remedy}") from error


def add(connection: sqlite3.Connection, records: Iterable[RunRecord]) -> int:
    """Store runs in one transaction. Returns how many of them are new."""
    with connection:
        connection.execute("BEGIN IMMEDIATE")
        return connection.executemany(INSERT, map(_row, records)).rowcount


def _row(record: RunRecord) -> tuple[object, ...]:
    run, failure, error, evaluations, seconds, curve, best, probe = record
    arrays = (
        None if array is None else array.astype(kind).tobytes()
        for array, kind in ((curve, "<f4"), (best, "<f8"))
    )
    key = *run.cell, run.plan_seed, run.number, run.revision
    measures = failure, error, evaluations, seconds, *arrays, probe and json.dumps(probe)
    return *key, run.seed, *measures


def finished(connection: sqlite3.Connection, plan: Plan) -> dict[Cell, set[int]]:
    """The numbers of the plan's runs that need not be made again."""
    found, wanted = defaultdict(set), set(plan.cells)
    rows = connection.execute(
        f"SELECT {CELL}, run FROM runs WHERE failure IS NULL "
        "AND plan_seed = ? AND run <= ? AND revision = ? AND (probe IS NOT NULL OR NOT ?)",
        (plan.seed, plan.runs, REVISION, plan.probed),
    )
    for *cell, number in rows:
        if Cell(*cell) in wanted:
            found[Cell(*cell)].add(number)
    return found
