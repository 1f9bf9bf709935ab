"""The `spadepso` command."""

import io
import socket
import sys
from pathlib import Path
from threading import Thread
from typing import Annotated

import typer

from spade_core.cli import comparing, plugging, running, solving
from spade_core.cli.output import refuse, refusing, tell
from spade_core.locations import APP_FOLDER
from spade_core.playable import record
from spade_core.problems import get_problem
from spade_core.progress import bar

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
    plugins: Annotated[
        list[str] | None,
        typer.Option("--plugin", help="A file of your own optimisers, voting rules or problems."),
    ] = None,
) -> None:
    """Open the app in a browser. Only this computer can reach it."""
    with refusing():
        plugging.Loader().announce(plugins or ())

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
def site(
    folder: Annotated[
        Path, typer.Argument(help="A new folder, or one that holds an earlier site.")
    ],
) -> None:
    """Write the course and a small Explorer as static files, which open with no Python."""
    from spade_core.course.site import write

    with refusing(), bar(100, shown=sys.stderr.isatty()) as move:
        tell("Making the site. This takes about a minute.")
        size = write(folder.expanduser(), lambda share: move(round(100 * share), ""))
    print(f"Wrote {size / 1e6:.1f} MB. Open {folder / 'index.html'}, or publish the whole folder.")


for command in (
    *(solving.run, solving.fit, solving.infer_ode),
    *(running.bench, comparing.export, comparing.compare, running.reproduce),
):
    cli.command()(command)


def main() -> None:
    # Windows gives redirected output a code page that has no − or ≈.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    cli()
