"""The course and a small Explorer as static files, which need no Python and no other host."""

import json
import re
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import chain
from pathlib import Path

from spade_core.base.files import replacing
from spade_core.base.progress import Progress, unwatched
from spade_core.teaching import course
from spade_core.teaching.course import site_runs
from spade_core.teaching.lessons import opening
from spade_core.views.player import offline
from spade_core.views.player.clips import Packet, as_text
from spade_core.views.player.packet import pack

PAGES = {"index.html": "Start here", "explorer.html": "Explorer"}
# It lists the files of the last build, which are the only ones that a new build may replace.
MANIFEST, VERSION = "spadepso-site.json", 1
RECORDED = """<details>
<summary>These runs are recorded. What needs the full app?</summary>
<p>Every picture and number here comes from real runs, which were made in advance by the command
<code>spadepso site</code>. The Explorer has ten particles and one seed, and each slider has a few
values. The full app is a Python program that you install. It adds other seeds, sizes and
dimensions, your own races and landscapes, Side by side, talks, the deeper lessons, the benchmarks
and your own problems.</p></details>"""


def write(folder: Path, progress: Progress = unwatched) -> int:
    """Returns the size in bytes. Other people's files in the folder are never touched."""
    if folder.is_file():
        raise ValueError(f"{folder} is a file. Name a folder")
    earlier = _earlier_files(folder)
    for name in (*PAGES, "data"):
        if not earlier and (folder / name).exists():
            raise ValueError(
                f"{folder} already holds {name}, which this command did not write. Choose an "
                "empty or a new folder"
            )
    folder.mkdir(parents=True, exist_ok=True)
    files = _pages()
    for done, (name, packet) in enumerate(chain(_scenes(), site_runs.packets())):
        files[f"data/{name}.js"] = _shelved(name, as_text(pack(packet), level=9))
        progress((done + 1) / (len(course.SCENES) + site_runs.count()))
    # The manifest goes first, so that a build that is cut short can be made again.
    listing = json.dumps({"version": VERSION, "files": sorted(files)}, indent=0)
    (folder / "data").mkdir(exist_ok=True)
    written = {MANIFEST: listing} | files
    # Every file is written before any takes its place, so a full disk leaves the old site whole.
    with ExitStack() as drafts:
        size = 0
        for name, text in reversed(written.items()):
            draft = drafts.enter_context(replacing(folder / name))
            size += draft.write(text.encode())
            draft.close()
    for name in earlier - files.keys():
        (folder / name).unlink(missing_ok=True)
    return size


def _earlier_files(folder: Path) -> set[str]:
    if not (folder / MANIFEST).exists():
        return set()
    try:
        listed = json.loads((folder / MANIFEST).read_bytes())["files"]
        return {name for name in listed if re.fullmatch(r"(data/)?[\w-]+\.(js|html)", name)}
    except (ValueError, KeyError, TypeError):
        raise ValueError(
            f"{folder / MANIFEST} is damaged. Choose an empty or a new folder"
        ) from None


def _scenes() -> Iterator[tuple[str, Packet]]:
    return ((f"scene-{name}", course.scene(name)) for name in course.SCENES)


def _shelved(name: str, text: str) -> str:
    """A packet as the script that assets/site/shelf.js loads."""
    return f'spadepsoShelve("{name}", "{text}");\n'


def _pages() -> dict[str, str]:
    explorer = {"form": site_runs.form(), "iteration": opening.ITERATION}
    return {
        "index.html": _page("index.html", "site/site-course", {"contents": course.CONTENTS}),
        "explorer.html": _page("explorer.html", "site/site-explorer", explorer),
    }


def _page(name: str, entry: str, content: Packet) -> str:
    links = "".join(
        f'<a href="{page}"{" aria-current=page" * (page == name)}>{title}</a>'
        for page, title in PAGES.items()
    )
    bar = f'<header class="sp-site-bar"><b>SpadePSO</b>{links}{RECORDED}</header>'
    parts = {"opening": as_text(pack(content | {"grid": site_runs.described()}))}
    return offline.page(PAGES[name], entry, f"{bar}<main></main>", parts)
