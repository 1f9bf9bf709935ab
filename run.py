"""Sets up a virtual environment in .venv, installs the project into it, and starts it.

python3 run.py [--port N] [--no-browser]   opens the app
python3 run.py test [pytest's arguments]   runs the tests; with --quick, only the quick ones
"""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
PYTEST = ["pytest", "--numprocesses=logical", "--maxprocesses=4", "--dist=worksteal"]


def step(message: str, command: list[str], remedy: str) -> None:
    print(message, flush=True)
    if subprocess.call(command, cwd=ROOT):
        sys.exit(f"That failed, for the reason above. {remedy}")


def once(name: str, recipe: bytes) -> Path:
    """A file whose presence says that a step succeeded with this recipe, in this folder."""
    return VENV / f"{name}-{hashlib.sha256(os.fsencode(ROOT) + recipe).hexdigest()[:16]}"


def install(testing: bool) -> None:
    created = once("created", b"")
    if not (created.exists() and PYTHON.exists()):
        step(
            "Making a virtual environment in .venv",
            [sys.executable, "-m", "venv", str(VENV)],
            "On Debian and Ubuntu, install python3-venv first.",
        )
        created.touch()
    recipe = b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))
    installed = once("test" if testing else "app", recipe)
    if not installed.exists():
        step(
            "Installing the dependencies. The first time, this takes a minute or two.",
            [str(PYTHON), "-m", "pip", "install", "-q", "-e", ".[test]" if testing else "."],
            "Check the network and run this again.",
        )
        installed.touch()
        once("app", recipe).touch()


def main(arguments: list[str]) -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"SpadePSO needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    if arguments in (["-h"], ["--help"]):
        print(__doc__)
        return
    testing = arguments[:1] == ["test"]
    install(testing)
    module = [*PYTEST, *arguments[1:]] if testing else ["spade_core", "app", *arguments]
    command = [str(PYTHON), "-m", *module]
    os.chdir(ROOT)
    if testing:
        # The tests fill the cores already, and idle BLAS threads would spin on them.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    # Taking this process's place means that stopping it stops the app.
    os.execv(PYTHON, command)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
