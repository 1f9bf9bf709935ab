"""The `spadepso` command. Only the module of the command that is asked for is imported."""

import io
import os
import sys
from importlib import import_module
from typing import Any

import typer
from typer.core import TyperGroup

# Each command's line of help. It is the function of that name, in the module of that name.
COMMANDS = {
    "app": "Open the app in a browser. Only this computer can reach it.",
    "serve": "Open the app to a class on your network. Each visitor's work is their own.",
    "site": "Write the course and a small Explorer as static files, which open with no Python.",
    "run": "Minimise one problem, or a formula.",
    "fit": "Fit a model to a table by least squares, and say how far to trust the fit.",
    "infer-ode": "Find differential equations for a column of times and 2 or 3 of variables.",
    "bench": "Run an experiment into a store. The same command resumes it.",
    "export": "Write a store's runs as CSV. A failed run has no error.",
    "compare": 'Compare algorithms, with tests. "Better" and "worse" are said of the control.',
    "reproduce": "Run one of the paper's tables again, and set it beside the printed one.",
}


def load(name: str) -> Any:
    """The command of this name, with its options."""
    spelled, alone = name.replace("-", "_"), typer.Typer(add_completion=False)
    function = getattr(import_module(f"{__name__}.{spelled}"), spelled)
    alone.command(name, help=COMMANDS[name])(function)
    return typer.main.get_command(alone)


class LazyGroup(TyperGroup):
    """Lists placeholders, and loads the one command that is run."""

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        name, _, rest = super().resolve_command(ctx, args)
        return name, name and load(name), rest


cli = typer.Typer(
    cls=LazyGroup,
    help="Watch, test and use the SpadePSO optimiser.",
    add_completion=False,
    no_args_is_help=True,
)
for name, summary in COMMANDS.items():
    cli.command(name, help=summary)(lambda: None)


def main() -> None:
    # Windows gives redirected output a code page that has no − or ≈.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    # Windows has no shell that expands arguments, so typer would, and take a formula's * for a
    # pattern of files. Only the home folder is still worth expanding.
    arguments = sys.argv[1:]
    if sys.platform == "win32":
        arguments = [os.path.expanduser(each) for each in arguments]  # noqa: PTH111
    cli(arguments)
