"""The runner, the store and the comparison: their speed and memory. About 15 minutes."""

import json
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing, suppress
from functools import partial
from pathlib import Path

import joblib
import psutil

from benchmarks.explorer import timed
from benchmarks.peers import pygmo_pso
from spade_core.studies.analysis import importing, report
from spade_core.studies.analysis.comparison import Comparison
from spade_core.studies.analysis.samples import Samples
from spade_core.studies.experiments.runner import run_plan
from spade_core.teaching.paper import table14

CORES = 2
SPADEPSO = (sys.executable, "-m", "spade_core")


def spadepso(line: str) -> str:
    return subprocess.check_output([*SPADEPSO, *line.split()], stderr=subprocess.DEVNULL, text=True)


def column(store: Path, seed: int, jobs: int = CORES, runs: int = 30) -> float:
    """The whole command for Table 14 at 10-D, from its start to its verdicts."""
    start = time.perf_counter()
    line = f"reproduce table14 --dimension 10 --runs {runs} --seed {seed} --jobs {jobs} --json"
    summary = json.loads(spadepso(f"{line} --store {store}"))["parts"]["10-D"]["summary"]
    seconds = time.perf_counter() - start
    print(f"Seed {seed} on {jobs} worker(s): {seconds:.1f} s; {summary}", flush=True)
    return seconds


def pygmo_run(function: int) -> int:
    return pygmo_pso(function, 10, 100_000)()


def pygmo_column() -> None:
    joblib.Parallel(CORES)(joblib.delayed(pygmo_run)(f) for _ in range(30) for f in range(1, 31))


def overhead(store: Path, jobs: int) -> float:
    """The share of the workers' time that is not spent optimising, once they have started."""
    plan = table14.STUDY.parts["10-D"].plan()
    run_plan(plan._replace(runs=1, seed=99), store.with_suffix(".warm"), jobs)
    wall = timed(partial(run_plan, plan, store, jobs))
    with closing(sqlite3.connect(store)) as connection:
        return 1 - connection.execute("SELECT sum(seconds) FROM runs").fetchone()[0] / wall / jobs


def peak_megabytes(line: str) -> float:
    """Of the command and its workers together."""
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process, peak = psutil.Popen([*SPADEPSO, *line.split()], **quiet), 0
    while process.poll() is None:
        with suppress(psutil.NoSuchProcess):
            family = [process, *process.children()]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        time.sleep(0.05)
    return peak / 1e6


def compare(store: Path) -> None:
    report.tables(Comparison(Samples(importing.load(store))))


def main(folder: Path) -> None:
    spadepso(f"bench cec2014 --runs 1 --max-evals 40 --store {folder / 'compiled'}")
    # Taking turns lets a change in the machine's load meet both sides.
    for runs, seeds in ((30, (1, 2, 3)), (90, (4, 5))):
        for seed in seeds:
            one, two = (column(folder / f"{seed}-{jobs}", seed, jobs, runs) for jobs in (1, CORES))
            print(f"Two workers against one, {30 * runs:,} runs: {one / two:.2f}")
    before, theirs, after = column(folder / "b", 6), timed(pygmo_column), column(folder / "a", 7)
    print(f"pygmo: {theirs:.0f} s. Ours took {(before + after) / 2 / theirs:.3f} of that")

    for jobs in (1, CORES):
        print(f"Runner and store, {jobs} worker(s): {overhead(folder / f'o{jobs}', jobs):.1%}")
    few, many = (
        peak_megabytes(
            f"bench cec2014 --runs {runs} --max-evals 10000 --store {folder / str(runs)}"
        )
        for runs in (30, 300)
    )
    print(f"Peak memory: {few:.0f} MB for 900 runs, {many:.0f} MB for 9,000; {many / few:.2f}")

    large, sweep = folder / "large", "--dimension 10,30,50,100 --set k0=1-12"
    spadepso(f"bench cec2014 {sweep} --runs 28 --max-evals 80 --store {large}")
    inside = sorted(timed(partial(compare, large)) for _ in range(5))
    whole = sorted(timed(partial(spadepso, f"compare {large} --json")) for _ in range(5))
    print(f"Comparing 40,320 runs, median of 5: {inside[2]:.2f} s; as a command, {whole[2]:.2f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
