"""The command `serve`."""

import re
from typing import Annotated

import typer

from spade_core.cli.flags import Plugins, Port
from spade_core.cli.output import refusing
from spade_core.cli.plugin_files import PluginLoader

BASE_PATH = re.compile(r"(/[\w~-][\w.~-]*)*", re.ASCII)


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
