"""The files that paths, folders and patterns stand for."""

import glob
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

MAX_FILES = 5_000
SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm", ".md", ".tex", ".sqlite", ".db")


class ResultsFile(NamedTuple):
    name: str
    content: bytes | Path
    # One that was found in a folder may be about something else.
    is_optional: bool = False


def expanded(paths: Iterable[Path]) -> list[ResultsFile]:
    files = list(islice((file for path in paths for file in _files(path)), MAX_FILES + 1))
    if len(files) > MAX_FILES:
        raise ValueError(f"a comparison takes {MAX_FILES:,} files")
    return files


def _files(path: Path) -> Iterator[ResultsFile]:
    if path.is_dir():
        inside = (
            each
            for each in path.rglob("*")
            if each.suffix.casefold() in SUFFIXES and each.is_file()
            if not any(part.startswith((".", "~$")) for part in each.relative_to(path).parts)
        )
        if not (found := sorted(islice(inside, MAX_FILES + 1))):
            raise ValueError(f"the folder {path} holds no file that ends in {', '.join(SUFFIXES)}")
        yield from (ResultsFile(str(each), each, is_optional=True) for each in found)
    elif not path.exists() and set("*?[") & set(str(path)):
        # Windows has no shell that expands them.
        matches = glob.iglob(str(path), recursive=True)  # noqa: PTH207
        if not (names := sorted(islice(matches, MAX_FILES + 1))):
            raise ValueError(f"no file matches {path}")
        for name in names:
            yield from _files(Path(name))
    else:
        yield ResultsFile(str(path), path)
