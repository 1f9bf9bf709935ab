"""The results that come with the app, as packed stores. To make them again and pack them:

python -m spade_core.teaching.paper.shipped [NAME ...] [--store FILE]
"""

import argparse
import lzma
import sqlite3
from contextlib import closing
from pathlib import Path

from spade_core.base import files
from spade_core.base.locations import ASSETS, default_store
from spade_core.base.sharing.cache import Reach, shared
from spade_core.optimisers.contract.pickles import REVISION
from spade_core.optimisers.spadepso.guides import GUIDES
from spade_core.studies.analysis.results import Results
from spade_core.studies.experiments import store
from spade_core.studies.experiments.one_run import CHECKPOINTS
from spade_core.studies.experiments.plan import Plan, grid
from spade_core.studies.experiments.runner import run_plan
from spade_core.teaching.paper import STUDIES, facts, study

# The Benchmarks page opens on this.
EXAMPLE = "guides"
NAMES = (*STUDIES, EXAMPLE)
# Nothing shows the convergence of the others. They keep so many checkpoints, to test them by.
WHOLE_CURVES = {EXAMPLE, "figure8", "table6", "table7", "table8", "table9", "table10", "table14"}
SHORT_CURVE = 6


def command(name: str) -> str:
    """The command that makes the same runs."""
    if name == EXAMPLE:
        return f"spadepso bench cec2014 --dimension 10 --set guide={','.join(GUIDES)}"
    return f"spadepso reproduce {name}"


def plans(name: str) -> list[Plan]:
    if name == EXAMPLE:
        variants = grid(["spadepso"], {"guide": GUIDES})
        return [Plan.checked(variants, study.cec2014(10))]
    return [plan for part in STUDIES[name].parts.values() for plan in part.as_shipped()]


@shared(Reach.THIS_PROCESS)
def results(name: str) -> Results:
    return Results.stored(lzma.decompress(_path(name).read_bytes()), name=name)


@shared()
def findings(name: str) -> dict[str, study.Finding]:
    """The finding of each of a study's parts."""
    parts = STUDIES[name].parts.items()
    return {title: part.judge(results(name).of(part.plan())) for title, part in parts}


def _path(name: str) -> Path:
    return ASSETS / "results" / f"{name}.sqlite.xz"


def pack(name: str, source: Path) -> None:
    """Ship a store of this name's runs alone, without their best points and times."""
    checkpoints = len(CHECKPOINTS) if name in WHOLE_CURVES else SHORT_CURVE
    with store.opened(source) as full, closing(sqlite3.connect(":memory:")) as copy:
        full.backup(copy)
        copy.execute("CREATE TEMPORARY TABLE wanted (a, s, p, d, plan_seed, run, revision)")
        for plan in plans(name):
            keys = ((*run.cell, run.plan_seed, run.number, REVISION) for run in plan.remaining({}))
            copy.executemany("INSERT INTO wanted VALUES (?, ?, ?, ?, ?, ?, ?)", keys)
        copy.execute(f"DELETE FROM runs WHERE ({store.KEY}) NOT IN wanted")
        copy.execute(
            "UPDATE runs SET best = NULL, seconds = NULL, curve = substr(curve, 1, ?), "
            "probe = iif(?, probe, NULL)",
            (4 * checkpoints, any(plan.probed for plan in plans(name))),
        )
        copy.commit()
        copy.execute("VACUUM")
        files.write(_path(name), lzma.compress(copy.serialize()))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=(*NAMES, "facts"))
    parser.add_argument("--store", type=Path, default=default_store())
    arguments = parser.parse_args()
    if "facts" in arguments.names:
        facts.pack()
    for name in (name for name in arguments.names if name != "facts"):
        for plan in plans(name):
            print(name, run_plan(plan, arguments.store).summary())
        pack(name, arguments.store)
