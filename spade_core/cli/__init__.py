"""The `spadepso` command."""

import io
import json
import socket
import sys
from threading import Thread
from typing import Annotated

import numpy as np
import typer
from rich.console import Console

from spade_core.cli import comparing, running
from spade_core.cli.output import refuse, refusing
from spade_core.experiments import spelling
from spade_core.locations import APP_FOLDER
from spade_core.playable import record
from spade_core.problems import get_problem
from spade_core.rivals import METHODS, method_named
from spade_core.task import Task

cli = typer.Typer(
    help="Watch, test and use the SpadePSO optimiser.", add_completion=False, no_args_is_help=True
)
ADDRESS = "127.0.0.1"


@cli.command()
def app(
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="By default, the first free from 8501.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the URL.")] = False,
) -> None:
    """Open the app in a browser. Only this computer can reach it."""
    from streamlit.web.cli import main as streamlit

    # The other settings are in .streamlit/config.toml, which Streamlit finds beside app.py.
    flags = [f"--server.address={ADDRESS}", "--browser.gatherUsageStats=false"]
    if port is not None:
        try:
            socket.create_server((ADDRESS, port)).close()
        except OSError as error:
            refuse(f"port {port} cannot be used: {error.strerror}. Choose another with --port.")
        flags.append(f"--server.port={port}")
    if no_browser:
        flags.append("--server.headless=true")
    # Load or compile the kernels while the browser starts.
    Thread(target=lambda: record(get_problem("sphere"), max_evals=40), daemon=True).start()
    streamlit(["run", str(APP_FOLDER / "app.py"), *flags])


@cli.command()
def run(
    problem: Annotated[str, typer.Argument(help="Such as rastrigin, cec2014/f4, radar or hiv.")],
    dimension: Annotated[
        int | None, typer.Option(help="By default 2 for a landscape, and 10 for CEC2014.")
    ] = None,
    protocol: running.Protocol = None,
    seed: Annotated[int | None, typer.Option(min=0, help="By default a fresh one.")] = None,
    algorithm: Annotated[str, typer.Option(help=f"One of: {', '.join(METHODS)}.")] = "spadepso",
    max_evals: Annotated[int | None, typer.Option(help="By default 10,000 a dimension.")] = None,
    settings: Annotated[
        list[str] | None, typer.Option("--set", help="An option, such as k0=3 or topology=third.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Minimise one problem."""
    if seed is None:
        seed = int(np.random.default_rng().integers(2**32))
    with refusing():
        method = method_named(algorithm, "--algorithm").name
        chosen = get_problem(problem, dimension, protocol)
        options = {"max_evals": max_evals} | spelling.single_choices(settings or ())
        # Checked first, so that a setting cannot pose as another argument.
        METHODS[method].options(chosen.dimension, options)
        task = Task(chosen, method=method, rng=seed, **options)

    with Console(stderr=True).status("Compiling (only the first time)") as status:
        budget = task.engine.options.max_evals
        task.run(lambda nfev: status.update(f"{nfev:,} of {budget:,} evaluations"))
    result = task.engine.result()

    report = {
        "problem": chosen.name,
        "dimension": chosen.dimension,
        "algorithm": method,
        "seed": seed,
        "error": None if chosen.optimum is None else float(chosen.error(result.fun)),
        **{name: result[name] for name in ("fun", "nfev", "nit", "success", "message")},
        "x": result.x.tolist(),
    }
    if as_json:
        print(json.dumps(report))
    else:
        for name, value in report.items():
            print(f"{name:<10} {value}")


for command in (running.bench, comparing.export, comparing.compare, running.reproduce):
    cli.command()(command)


def main() -> None:
    # Windows gives redirected output a code page that has no − or ≈.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    cli()
