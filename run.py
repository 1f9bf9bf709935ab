"""Sets up a virtual environment in .venv, installs the project into it, and starts it.

python3 run.py [--port N] [--no-browser]   opens the app
python3 run.py serve [flags]               serves the app to others; --help lists the flags
python3 run.py test [pytest's arguments]   runs the tests; with --quick, only the quick ones
"""

from __future__ import annotations

import hashlib
import os
import platform
import runpy
import subprocess
import sys
import sysconfig
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LOCK = "requirements.lock"
OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 15)
PYTEST = [
    "pytest",
    "--numprocesses=logical",
    "--maxprocesses=4",
    "--dist=loadgroup",
    "--no-loadscope-reorder",
]
# Where these have no wheel, building them would take long and then fail for an obscure reason.
WHEELS_ONLY = [f"--only-binary={name}" for name in ("llvmlite", "numba", "pyarrow", "scipy")]
# All that `import spade_core` and a run need.
LIBRARY_NEEDS = ["numba", "scipy", "platformdirs", "threadpoolctl"]
# What the first picture waits for, in two parts that take about as long as each other.
OPTIMISERS = "import spade_core as sc; sc.minimize(sum, [(0, 1)], max_evals=80)"
APP = (
    "import spade_core as sc, spade_core.cli, streamlit.web.cli;"
    "import spade_core.ui.shared.run.live_player;"
    "sc.get_problem('sphere')([0, 0]); sc.spa_vote([[1]], [0])"
)
BEGAN = time.monotonic()

# pip's settings, and the variables that tell uv the same.
UV_VARIABLES = {
    "index-url": ["UV_DEFAULT_INDEX"],
    "extra-index-url": ["UV_EXTRA_INDEX_URL"],
    "find-links": ["UV_FIND_LINKS"],
    "trusted-host": ["UV_INSECURE_HOST"],
    "constraint": [],  # passed as flags, since the lock's flag would override a variable
    "cert": ["SSL_CERT_FILE"],
    "client-cert": ["SSL_CLIENT_CERT"],
    "proxy": ["HTTP_PROXY", "HTTPS_PROXY", "http_proxy", "https_proxy"],
    "timeout": ["UV_HTTP_TIMEOUT"],
    "default-timeout": ["UV_HTTP_TIMEOUT"],
    "retries": ["UV_HTTP_RETRIES"],
    "no-cache-dir": ["UV_NO_CACHE"],
}
# These change neither what is installed nor where it comes from.
HARMLESS = {
    *("break-system-packages", "cache-dir", "compile", "config-file", "disable-pip-version-check"),
    *("no-color", "no-compile", "no-input", "no-python-version-warning", "no-warn-script-location"),
    *("prefer-binary", "progress-bar", "quiet", "require-virtualenv", "root-user-action"),
    "verbose",
}


class Installer(NamedTuple):
    command: list[str]
    environment: dict[str, str] | None = None

    def adds(self, *wanted: str) -> bool:
        line = [*self.command, f"--constraint={LOCK}", *WHEELS_ONLY, *wanted]
        return not subprocess.call(line, cwd=ROOT, env=self.environment)


def obstacle(build: str, machine: str, version: tuple[int, int]) -> str | None:
    """Why the dependencies have no wheels for a Python, and what to do. `build` names its kind."""
    if build == "win-arm64":
        return (
            "Streamlit needs pyarrow, which has no wheel for Windows on ARM. Install the x64 build "
            "of Python, which Windows emulates, or use Ubuntu under WSL."
        )
    if build == "win32" or machine in ("i386", "i686", "armv6l", "armv7l"):
        return "numba has no wheel for a 32-bit Python. Install a 64-bit one."
    if "musl" in build:
        return "numba has no wheel for a Linux with musl, such as Alpine. Use one with glibc."
    if "macosx" in build and machine == "x86_64" and version > (3, 13):
        return "On an Intel Mac, numba stops at Python 3.13. Install Python 3.11, 3.12 or 3.13."
    if version > NEWEST_PYTHON:
        return "The tested packages have no wheels for a Python this new. Install 3.11 to 3.15."
    return None


def uv_environment(settings: dict[str, str]) -> dict[str, str]:
    """The variables under which uv does as pip would. In flags, others could read a password."""
    environment = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith("UV_") or name == "UV_CACHE_DIR"
    }
    environment.update(UV_NO_CONFIG="1", UV_SYSTEM_CERTS="1", UV_INDEX_STRATEGY="unsafe-best-match")
    if os.environ.get("REQUESTS_CA_BUNDLE"):
        environment["SSL_CERT_FILE"] = os.environ["REQUESTS_CA_BUNDLE"]
    for name, value in settings.items():
        if name not in ("cert", "client-cert"):
            value = ("," if name == "find-links" else " ").join(value.split())
        # pip turns its cache off whatever the value is.
        value = "1" if name == "no-cache-dir" else os.path.expanduser(value)  # noqa: PTH111
        environment.update(dict.fromkeys(UV_VARIABLES.get(name, ()), value))
    return environment


def say(message: str) -> None:
    print(f"[{time.monotonic() - BEGAN:3.0f} s] {message}", flush=True)


def find_pip() -> list[str]:
    """A pip for .venv. Borrowing this Python's is seconds faster than unpacking another."""
    own = [str(PYTHON), "-m", "pip"]
    for pip in (own, [sys.executable, "-m", "pip", "--python", str(PYTHON)]):
        if not subprocess.run([*pip, "--version"], capture_output=True).returncode:
            return pip
    if subprocess.call([str(PYTHON), "-m", "ensurepip"]):
        sys.exit("This Python has no pip. On Debian and Ubuntu, install python3-venv first.")
    return own


def installers(pip: list[str]) -> Iterator[Installer]:
    """uv, if it can be had and can follow pip's settings, and then pip."""
    # Importing it would import the package, which needs what is about to be installed.
    reader = runpy.run_path(str(ROOT / "spade_core/problems/lsgo2013/pip_settings.py"))
    settings = reader["read"](pip, "install")
    foreign = sorted(settings.keys() - UV_VARIABLES.keys() - HARMLESS)
    if foreign:
        say(f"Only pip can follow these settings of yours: {', '.join(foreign)}")
    else:
        say("Fetching uv, a faster installer")
        if Installer([*pip, "install", "--quiet", "--only-binary=uv"]).adds("uv"):
            uv = [str(PYTHON), "-m", "uv", "pip", "install", f"--python={PYTHON}"]
            own = [f"--constraint={path}" for path in settings.get("constraint", "").split()]
            yield Installer([*uv, f"--build-constraint={LOCK}", *own], uv_environment(settings))
    say("Using pip instead of uv. This takes a minute or two")
    yield Installer([*pip, "install", "--no-compile"])


def install_app(installer: Installer) -> bool:
    """The optimisers compile on one core while the rest is installed on another."""
    say("Installing numba and SciPy")
    if not installer.adds(*LIBRARY_NEEDS):
        return False
    with warming(OPTIMISERS) as optimisers:
        say("Installing the other dependencies")
        if not installer.adds("--editable", "."):
            optimisers.kill()
            return False
        say("Compiling the optimisers and the app. This happens only once")
        warming(APP).wait()
    return True


def install_tests(installer: Installer) -> bool:
    say("Installing the dependencies and the test tools")
    return installer.adds("--editable", ".[test]")


def warming(script: str) -> subprocess.Popen[bytes]:
    """Start a script that fills caches. The app meets any fault of it again, and reports it."""
    return subprocess.Popen([str(PYTHON), "-c", script], cwd=ROOT, stderr=subprocess.DEVNULL)


def once(name: str, recipe: bytes) -> Path:
    """A file whose presence says that a step succeeded with this recipe, in this folder."""
    return VENV / f"{name}-{hashlib.sha256(os.fsencode(ROOT) + recipe).hexdigest()[:16]}"


def install(testing: bool) -> None:
    sources = ("requirements.txt", "pyproject.toml", LOCK)
    recipe = b"".join((ROOT / name).read_bytes() for name in sources)
    created, installed = once("created", b""), once("test" if testing else "app", recipe)
    if installed.exists() and PYTHON.exists():
        return
    build = sysconfig.get_platform() + (sysconfig.get_config_var("HOST_GNU_TYPE") or "")
    reason = obstacle(build, platform.machine(), sys.version_info[:2])
    if reason:
        sys.exit(f"{reason}\nThen delete .venv, if it exists, and run this with that Python.")
    if not (created.exists() and PYTHON.exists()):
        say("Making a virtual environment in .venv")
        if subprocess.call([sys.executable, "-m", "venv", "--without-pip", str(VENV)]):
            sys.exit("The virtual environment could not be made, for the reason above.")
        created.touch()
    if not any(map(install_tests if testing else install_app, installers(find_pip()))):
        sys.exit(
            "That failed, for the reason above. If the package index could not be reached, check "
            "the network and pip's settings. If a package has no version for this machine, see "
            "the platforms in docs/installing.md."
        )
    installed.touch()
    once("app", recipe).touch()
    say("Installed")


def module(arguments: list[str]) -> list[str]:
    if arguments[:1] == ["test"]:
        return [*PYTEST, *arguments[1:]]
    return ["spade_core", *([] if arguments[:1] == ["serve"] else ["app"]), *arguments]


def main(arguments: list[str]) -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"SpadePSO needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    if arguments in (["-h"], ["--help"]):
        print(__doc__)
        return
    testing = arguments[:1] == ["test"]
    # The installers leave Python to compile each module when it is first imported, and to keep it.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    install(testing)
    command = [str(PYTHON), "-m", *module(arguments)]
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
