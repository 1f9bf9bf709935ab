"""The command `app`."""

from typing import Annotated

import typer

from spade_core.cli.flags import Plugins, Port
from spade_core.cli.output import refusing
from spade_core.cli.plugin_files import PluginLoader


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
