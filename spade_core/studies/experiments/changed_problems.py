"""Stored runs of a problem whose code is the same, but whose values are not.

That happens when it reads a data file that has since changed, which no fingerprint can see.
"""

import hashlib
import sqlite3
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from spade_core.base.plugins.kinds import PROBLEM
from spade_core.base.plugins.transport import PluginBundle
from spade_core.base.tolerances import ROUNDING
from spade_core.problems.problem import Problem
from spade_core.studies.experiments.plan import Cell, Plan
from spade_core.studies.experiments.store import CELL

# So many stored best points are evaluated again. Another machine may round their errors otherwise.
CHECKED, ALLOWED = 5, 1e-6
# A point that differs is evaluated so many times. Noise can explain so many times their spread.
REPEATS, NOISE = 10, 10


def retire(connection: sqlite3.Connection, plan: Plan, bundle: PluginBundle) -> Iterator[str]:
    """Makes such runs an older version of their problem, and yields its name."""
    wanted = {cell.plugins[PROBLEM]: cell.problem for cell in plan.cells if PROBLEM in cell.plugins}
    stored = defaultdict(list)
    for name in {*wanted.values()}:
        query = f"SELECT DISTINCT {CELL} FROM runs WHERE problem = ?"
        for cell in map(Cell._make, connection.execute(query, [name])):
            stored[cell.plugins.get(PROBLEM)].append(cell)
    for version in wanted.keys() & stored.keys():
        runs = _runs(connection, stored[version])
        spread = {*np.linspace(0, len(runs) - 1, min(CHECKED, len(runs))).round().astype(int)}
        if not all(_holds(connection, bundle[version], runs[i][1]) for i in spread):
            _relabel(connection, stored[version], version.code, max(row for _, row in runs))
            yield wanted[version]


def _runs(connection: sqlite3.Connection, cells: list[Cell]) -> list[tuple[float, int]]:
    """The error and the row of each of their runs, from the lowest error up."""
    query = f"SELECT error, rowid FROM runs WHERE ({CELL}) = (?, ?, ?, ?) AND best IS NOT NULL"
    return sorted(run for cell in cells for run in connection.execute(query, cell))


def _holds(connection: sqlite3.Connection, problem: Problem, row: int) -> bool:
    """Whether a run's best point still has its error."""
    query = "SELECT error, best, curve FROM runs WHERE rowid = ?"
    error, best, curve = connection.execute(query, [row]).fetchone()
    x, early = np.frombuffer(best, "<f8"), np.frombuffer(curve, "<f4")
    # An error near 0 is a difference of larger numbers, and has their rounding.
    terms = np.abs(early[np.isfinite(early)][:1]).sum() + abs(problem.optimum or 0)
    allowed = ALLOWED * abs(error) + ROUNDING * terms
    if abs(problem.score(problem(x)) - error) <= allowed:
        return True
    again = np.array([problem.score(problem(x)) for _ in range(REPEATS)])
    return bool(abs(again.mean() - error) <= allowed + NOISE * np.ptp(again))


def _relabel(connection: sqlite3.Connection, cells: list[Cell], code: str, last_row: int) -> None:
    """Give the runs another code, except those that a process has added since `last_row`."""
    older = hashlib.sha256(f"{code} {last_row}".encode()).hexdigest()[: len(code)]
    with connection:
        connection.execute("BEGIN IMMEDIATE")
        connection.executemany(
            f"UPDATE runs SET settings = ? WHERE ({CELL}) = (?, ?, ?, ?) "
            "AND (rowid <= ? OR best IS NULL)",
            [(cell.settings.replace(code, older), *cell, last_row) for cell in cells],
        )
