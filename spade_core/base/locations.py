"""Where the app's files are, and the user's."""

import os
from pathlib import Path

import platformdirs

PACKAGE = Path(__file__).parents[1]
# Inside the package when installed from a wheel, else beside it.
APP_FOLDER = PACKAGE / "_app" if (PACKAGE / "_app").is_dir() else PACKAGE.parent
ASSETS = APP_FOLDER / "assets"


def data_folder() -> Path:
    named = os.environ.get("SPADEPSO_HOME")
    return Path(named or platformdirs.user_data_dir("spadepso", appauthor=False)).expanduser()


def cache_folder() -> Path:
    return platformdirs.user_cache_path("spadepso", appauthor=False)


def store_in(folder: Path) -> Path:
    return folder / "results.sqlite"


def default_store() -> Path:
    return store_in(data_folder())
