"""The reader of tables beside pandas, and the memory that a million runs take. About 4 minutes."""

import sqlite3
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from functools import partial
from itertools import product
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.experiments import spadepso
from spade_core.reading.tables.hints import Hints
from spade_core.reading.tables.results.choices import Choices
from spade_core.studies.analysis import importing

ALGORITHMS = [f"alg{letter}" for letter in "abcdefghijklmnopqrstuvwxy"]
CASES = [*product(ALGORITHMS, range(1, 31), (10, 30))]
RNG = np.random.default_rng(1)
# Runs a command, and prints the most memory that it held, which Linux counts in KiB.
MEASURED = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, "
    "capture_output=True); print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 976.6)"
)


def beside(title: str, ours: Callable[[], Any], theirs: Callable[[], Any]) -> None:
    """The two take turns, so that a change in the machine's load meets both."""

    def seconds(work: Callable[[], Any]) -> float:
        start = time.process_time()
        work()
        return time.process_time() - start

    one, other = map(
        median, zip(*[(seconds(ours), seconds(theirs)) for _ in range(3)], strict=True)
    )
    print(f"{title}: {one:.2f} s, pandas {other:.2f} s; {one / other:.2f} times", flush=True)


def runs(count: int) -> pd.DataFrame:
    return pd.DataFrame({"run": range(1, count + 1), "error": RNG.lognormal(size=count)})


def read_each(folder: Path, options: dict[str, Any]) -> list[pd.DataFrame]:
    return [pd.read_csv(path, **options) for path in folder.iterdir()]


def small_files(folder: Path) -> None:
    def table(path: Path, **names: Any) -> None:
        runs(30).assign(**names).to_csv(path, index=False)

    def matrix(path: Path, **_: Any) -> None:
        np.savetxt(path, np.sort(RNG.lognormal(size=(14, 51)), axis=0)[::-1], "%.8e", "\t")

    kinds: dict[str, tuple[Callable[..., None], dict[str, Any]]] = {
        "1,500 tables of 30 runs": (table, {}),
        "1,500 matrices of 14 x 51": (matrix, {"sep": "\t", "header": None}),
    }
    for title, (write, options) in kinds.items():
        (place := folder / write.__name__).mkdir()
        for name, f, size in CASES:
            write(place / f"{name}_{f}_{size}.txt", algorithm=name, problem=f, dimension=size)
        beside(title, partial(importing.load, place), partial(read_each, place, options))


def one_file(folder: Path) -> None:
    table = pd.concat(runs(134).assign(algorithm=a, problem=f, dimension=d) for a, f, d in CASES)
    table.to_csv(path := folder / "all.csv", index=False)
    beside(
        f"One table of {len(table):,} runs",
        partial(importing.load, path),
        partial(pd.read_csv, path),
    )
    with pd.ExcelWriter(book := folder / "book.xlsx") as writer:
        table[:300].to_excel(writer, sheet_name="few", index=False)
        table[:50_000].to_excel(writer, sheet_name="many", index=False)
    ours = partial(importing.load, book, Choices(Hints(sheet="few")))
    beside("A sheet of 300 rows, beside one of 50,000", ours, partial(pd.read_excel, book, "few"))


def a_million_runs(folder: Path) -> None:
    """Real runs, each copied under further numbers with other errors and seeds."""
    store, exported = folder / "store.sqlite", folder / "runs.csv"
    spadepso(
        f"bench cec2014 --dimension 10,30 --set k0=1-10 --runs 1 --max-evals 80 --store {store}"
    )
    with closing(sqlite3.connect(store)) as connection, connection:
        connection.execute(
            "WITH RECURSIVE more(n) AS (SELECT 2 UNION ALL SELECT n + 1 FROM more WHERE n < 1667) "
            "INSERT INTO runs SELECT algorithm, settings, problem, dimension, plan_seed, n, "
            "revision, abs(random()), failure, error * (1 + random() / 1e19), evaluations, "
            "seconds, curve, best, probe FROM runs, more"
        )
    for line in (f"compare {store}", f"export {store} --csv {exported}", f"compare {exported}"):
        command = [
            sys.executable,
            "-c",
            MEASURED,
            sys.executable,
            "-m",
            "spade_core",
            *line.split(),
        ]
        start, megabytes = time.perf_counter(), float(subprocess.check_output(command))
        what = line.replace(f"{folder}/", "")
        print(f"{what}, 1,000,200 runs: {megabytes:.0f} MB, {time.perf_counter() - start:.0f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        for part in (small_files, one_file, a_million_runs):
            part(Path(temporary))
