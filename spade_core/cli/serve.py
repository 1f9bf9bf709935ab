"""The commands that start the app: `app` and `serve`."""

import re
from typing import Annotated

import typer

from spade_core.cli.output import refusing
from spade_core.cli.plugin_files import PluginLoader

Port = Annotated[
    int | None, typer.Option(min=1, max=65535, help="By default, the first free from 8501.")
]
Plugins = Annotated[
    list[str] | None,
    typer.Option("--plugin", help="A file of your own optimisers, voting rules or problems."),
]
BASE_PATH = re.compile(r"(/[\w~-][\w.~-]*)*", re.ASCII)


def app(
    port: Port = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the URL.")] = False,
    plugins: Plugins = None,
) -> None:
    from spade_core.ui.server import hosting

    with refusing():
        PluginLoader().announce(plugins or ())
        port = hosting.free_port("127.0.0.1", port)
    hosting.host_one(port, not no_browser)


def serve(
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Where to listen. By default, on every network.")
    ] = "0.0.0.0",
    port: Port = None,
    given: Annotated[
        list[str] | None,
        typer.Option("--name", metavar="HOSTNAME", help="A further name to answer to."),
    ] = None,
    base_path: Annotated[
        str, typer.Option(metavar="PATH", help="Such as /swarm, to serve the app under it.")
    ] = "",
    plugins: Plugins = None,
) -> None:
    from spade_core.ui.server import hosting, names
    from spade_core.ui.shared.visitors import job_queue, visitor_folders

    with refusing():
        host = names.checked("--host", host)
        given = [names.checked("--name", name) for name in given or ()]
        if not BASE_PATH.fullmatch(base := f"/{base_path.strip('/')}".rstrip("/")):
            raise ValueError(f"--base-path must be a path such as /swarm; got {base_path!r}")
        port = hosting.free_port(host, port)
        job_queue.cores()
        visitor_folders.root()
        PluginLoader().announce(plugins or ())
    hosting.host_many(host, port, given, base)
