"""Times every feature through the library, the command and its page, small and large.

"First" is its first use in a new process, and "again" its second. "Cold" is the first use with
nothing compiled. A page is timed until the server has sent it, so without the browser's drawing.
"""

import argparse
import asyncio
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import chdir, contextmanager
from functools import partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import psutil
from scipy.integrate import odeint

from benchmarks.classroom import slowest
from spade_core.optimisers.methods import METHODS
from spade_core.ui.server import compiling
from spade_core.ui.server.warming import OPENING_VIEWS
from tests.support import live_app


class Feature(NamedTuple):
    """What is typed to use it in each way. `{n}` stands for a size, and `{seed}` for a new seed."""

    name: str
    sizes: tuple[int, ...] = (1,)
    library: str = ""
    command: str = ""
    page: str = ""


def option(name: str, argument: str) -> Feature:
    call = "sc.minimize(bowl, [(1, 9)] * {n}, max_evals=20_000, rng={seed}, " + argument + ")"
    return Feature(f"minimize with {name}", (3, 100), call)


def method(name: str) -> Feature:
    problem = "sc.get_problem('cec2014/f9', {n})"
    return Feature(
        f"method {name}",
        (10, 100),
        f"sc.minimize({problem}, method={name!r}, max_evals=100_000, rng={{seed}})",
        f"run cec2014/f9 --dimension {{n}} --method {name} --max-evals 100000 --seed {{seed}}",
    )


def formula(name: str, more: str = "") -> Feature:
    typed = "--formula 'sum_i (x_i - 2)^4' --dimension {n} --bounds '*=-3:7'"
    return Feature(name, (3, 50), command=f"run {typed} --max-evals 20000 --seed {{seed}} {more}")


FEATURES = [
    Feature("help", command="--help"),
    Feature("help on a command", command="run --help"),
    Feature(
        "compiling ahead", library=f"import {compiling.__name__} as c; [s() for _, s in c.steps()]"
    ),
    option("a function", "batch=False"),
    option("batch", "batch=True"),
    option("integrality", "integrality=True"),
    option("log_scale", "log_scale=True"),
    option("callback", "callback=lambda result: None"),
    option("max_time", "max_time=100"),
    option("workers", "workers=2"),
    option("a linear inequality", "constraints=plane({n}, 9)"),
    option("a linear equality", "constraints=plane({n}, 4)"),
    option("a nonlinear equality", "constraints=dict(type='eq', fun=lambda x: x @ x - 20 * {n})"),
    option("auto and an equality", "method='auto', constraints=plane({n}, 4)"),
    *map(method, METHODS),
    formula("formula")._replace(
        page="your_problem?formula=sum_(i=1)^{n} (x_i - 2)^4&max_evals=20000&seed={seed}"
    ),
    formula("formula with an equality", "--constraint 'sum_i x_i = 5'"),
    Feature(
        "record",
        (10, 100),
        "sc.record(sc.get_problem('cec2014/f11', {n}), rng={seed})[-1]",
        page="explorer?problem=cec2014/f11&dimension={n}&seed={seed}",
    ),
    Feature("race", (2, 30), page="race?problem=ackley&dimension={n}&seed={seed}"),
    Feature("spa_vote", (5, 1_000), "import numpy; sc.spa_vote(numpy.eye({n}), range({n}))"),
    Feature(
        "benchmark",
        (2, 30),
        "sc.benchmark('cec2014', ['spadepso', 'pso'], runs={n}, max_evals=10_000, seed={seed})",
        "bench cec2014 --algorithms spadepso,pso --runs {n} --max-evals 10000",
    ),
    Feature("reproduce", (1,), command="reproduce table14 --dimension 10 --runs {n}"),
    Feature("export", (1_000, 20_000), command="export runs{n}.sqlite --csv exported.csv"),
    Feature("compare", (1_000, 20_000), "str(sc.compare('runs{n}.csv'))", "compare runs{n}.csv"),
    Feature(
        "fit",
        (50, 20_000),
        "sc.fit('peak{n}.csv', 'a*exp(-(t-m)^2/w) + c', rng={seed})",
        "fit peak{n}.csv --model 'a*exp(-(t-m)^2/w) + c' --seed {seed}",
    ),
    Feature("infer-ode", (30, 300), command="infer-ode series{n}.csv --seed {seed}"),
    Feature("site", command="site site"),
    *(Feature(f"/{view}", page=view) for view in OPENING_VIEWS if view),
    Feature("/paper?table=vote", page="paper?table=vote"),
]
# Runs each line that it is sent, and then answers with an empty one.
INTERPRETER = """
import sys
import spade_core as sc

def bowl(x):
    return ((x - 2) ** 2).sum(axis=-1)

def plane(n, highest):
    from scipy.optimize import LinearConstraint
    return LinearConstraint([1] * n, 4 * n, highest * n)

for line in sys.stdin:
    exec(line)
    print(flush=True)
"""
Use = Callable[[str], object]


def write_inputs(feature: Feature, n: int) -> None:
    """Writes the file that it reads, if any, into the working folder."""
    rng, t = np.random.default_rng(n), np.linspace(0, 12, n)
    if feature.name == "fit":
        y = 3 * np.exp(-((t - 7) ** 2) / 2) + rng.normal(1, 0.1, n)
        pd.DataFrame({"t": t, "y": y}).to_csv(f"peak{n}.csv", index=False)
    elif feature.name == "infer-ode":
        x, y = odeint(lambda z, _: [z[0] * (0.9 - 0.4 * z[1]), z[1] * (z[0] - 2) / 3], [4, 1], t).T
        pd.DataFrame({"t": t, "x": x, "y": y}).to_csv(f"series{n}.csv", index=False)
    elif feature.name in ("export", "compare") and not Path(f"runs{n}.csv").exists():
        plan = f"cec2014 --functions 1-25 --set k0=1-4 --runs {n // 100} --max-evals 80"
        with command(live_app.ROOT, {}) as use:
            use(f"bench {plan} --store runs{n}.sqlite")
            use(f"export runs{n}.sqlite --csv runs{n}.csv")


@contextmanager
def library(tree: Path, env: dict[str, str]) -> Iterator[Use]:
    env = os.environ | env | {"PYTHONPATH": str(tree)}
    line, pipe = [sys.executable, "-c", INTERPRETER], subprocess.PIPE
    with subprocess.Popen(line, stdin=pipe, stdout=pipe, text=True, env=env) as python:

        def use(code: str) -> None:
            assert python.stdout
            print(code, file=python.stdin, flush=True)
            if not python.stdout.readline():
                raise RuntimeError(f"{code} failed")

        yield use


@contextmanager
def command(tree: Path, env: dict[str, str]) -> Iterator[Use]:
    def use(arguments: str) -> None:
        line = [sys.executable, "-m", "spade_core", *shlex.split(arguments)]
        variables = os.environ | env | {"PYTHONPATH": str(tree)}
        if (done := subprocess.run(line, capture_output=True, text=True, env=variables)).returncode:
            raise RuntimeError(done.stderr)

    yield use


@contextmanager
def page(tree: Path, env: dict[str, str]) -> Iterator[Use]:
    with live_app.serve(live_app.SPADEPSO_APP, tree, None, **env) as url:

        def use(address: str) -> None:
            asyncio.run(slowest(url, [address]))

        yield use


def cpu_seconds() -> float:
    """The CPU time of the processes that this one has started, without their living workers."""
    running = (sum(child.cpu_times()[:2]) for child in psutil.Process().children())
    return sum(running) + sum(os.times()[2:4])


def seconds(way: str, typed: str, n: int, tree: Path, cold: bool) -> list[float]:
    """The time of each use in one process."""
    clock, taken = cpu_seconds if asked.cpu else time.perf_counter, []
    with tempfile.TemporaryDirectory() as empty:
        env = {"SPADEPSO_HOME": empty} | ({"NUMBA_CACHE_DIR": empty} if cold else {})
        with WAYS[way](tree, env) as use:
            for seed in (11,) if cold or way == "command" else (11, 12):
                began = clock()
                use(typed.format(n=n, seed=seed))
                taken.append(clock() - began)
    return taken


def cells(measure: Callable[[Path], list[float]]) -> list[str]:
    """Each time, and what share it is of the other checkout's."""
    ours = measure(live_app.ROOT)
    if not asked.against:
        return [f"{each:.2f}" for each in ours]
    pairs = zip(ours, measure(asked.against), strict=True)
    return [f"{a:.2f} ({a / b:.2f} of {b:.2f})" if b else f"{a:.2f}" for a, b in pairs]


def main() -> None:
    print("| Feature | Way | Size | Cold, s | First, s | Again, s |\n|---|---|---|---|---|---|")
    for feature, way in product(FEATURES, WAYS):
        for n, size in zip(feature.sizes, ("small", "large"), strict=False):
            typed = getattr(feature, way)
            if typed and re.search(asked.rows, f"{feature.name} {way} {size}"):
                write_inputs(feature, n)
                timed = partial(seconds, way, typed, n)
                cold = cells(partial(timed, cold=True)) if asked.cold else [""]
                row = feature.name, way, f"{n:,}" * ("{n}" in typed), *cold
                print("|", " | ".join([*row, *cells(partial(timed, cold=False)), ""][:6]), "|")


WAYS = {"library": library, "command": command, "page": page}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="?", default="", help='a pattern, such as "fit .* small"')
    parser.add_argument("--cold", action="store_true", help="also with an empty compile cache")
    parser.add_argument("--cpu", action="store_true", help="CPU time, for a busy machine")
    parser.add_argument("--against", type=lambda path: Path(path).resolve(), help="a checkout")
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        main()
