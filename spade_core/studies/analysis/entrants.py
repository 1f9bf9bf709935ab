"""The names under which runs are compared, with the settings and versions that set them apart."""

import json
import re
from typing import Any

import pandas as pd

from spade_core.base.arrays import Ints
from spade_core.base.plugins.kinds import GUIDE, OPTIMISER, PROBLEM
from spade_core.base.plugins.namesakes import distinct_name
from spade_core.base.plugins.transport import Version
from spade_core.optimisers.contract.pickles import REVISION
from spade_core.optimisers.spadepso.guides import GUIDES
from spade_core.reading.tables.results import labels
from spade_core.studies.experiments.plan import CODE, parted

# A column that runs from several files have. It names the file.
ORIGIN = "read_from"


def distinct(runs: pd.DataFrame, keys: list[str]) -> tuple[pd.DataFrame, Ints]:
    """The first run of each kind, with these columns and its file; and each run's place there."""
    places = labels.groups(len(runs), *(runs[key] for key in keys))
    firsts = pd.Series(places).drop_duplicates().index
    return runs.iloc[firsts].filter({*keys, ORIGIN}), places


def options_in(settings: str) -> dict[str, Any]:
    """A store's settings are JSON. Another table's can be any text."""
    try:
        options = json.loads(settings)
    except (ValueError, RecursionError):
        options = None
    return options if isinstance(options, dict) else {"": settings} if settings else {}


def split_settings(runs: pd.DataFrame) -> dict[str, tuple[dict[str, Any], dict[str, Version]]]:
    """For each text in the column `settings`, its options and the versions of its plug-ins."""
    return {text: parted(options_in(text)) for text in set(runs.settings)}


def plugins_of(runs: pd.DataFrame, kind: str) -> tuple[pd.Series, pd.Series]:
    """Each run's name and code for this kind of plug-in. A built-in one has the code "".

    Where several files have a plug-in of one name, each gets enough of its file's path.
    """
    split = split_settings(runs)
    found = {text: versions.get(kind, Version("", "")) for text, (_, versions) in split.items()}
    guides = {text: str(options.get("guide")) for text, (options, _) in split.items()}
    names = runs.settings.map(guides) if kind == GUIDE else runs[kind]
    codes, files = (runs.settings.map({t: each[i] for t, each in found.items()}) for i in (0, 1))
    if not any(each.file for each in found.values()):
        return names, codes
    if ORIGIN in runs and kind != PROBLEM:
        # Each store names files from its own folder. Unlike code in two stores is two people's.
        stores = runs[ORIGIN].groupby([names, files, codes]).transform("min")
        shared = (stores.groupby([names, files]).transform("nunique") > 1) & (files != "")
        files = files.mask(shared, stores + "/" + files)
    sources = files.groupby(names).unique()
    titles = {
        (name, file): distinct_name(name, file, sources[name])
        for name in sources.index
        for file in sources[name]
    }
    return pd.Series([*map(titles.get, zip(names, files, strict=True))], names.index), codes


def with_versions(cells: pd.DataFrame) -> pd.DataFrame:
    """The cells, in which versions of a plug-in that share a name get codes, as in "beam@1a2b"."""
    split = split_settings(cells)
    if not any(versions for _, versions in split.values()):
        return cells

    def named(kind: str, groups: pd.Series | None = None) -> pd.Series:
        names, codes = plugins_of(cells, kind)
        # Another program's runs say nothing of versions, and join the problem of their name.
        known = codes.where(cells.settings.str.contains("max_evals") | (kind != PROBLEM))
        count = known.groupby(names if groups is None else [names, groups]).transform("nunique")
        return names.mask((count > 1) & (codes != ""), names + CODE + codes)

    guides = zip(cells.settings, named(GUIDE, cells.algorithm), strict=True)
    return cells.assign(
        algorithm=named(OPTIMISER),
        problem=named(PROBLEM, cells.dimension),
        settings=[
            json.dumps(split[text][0] | ({"guide": guide} if GUIDE in split[text][1] else {}))
            for text, guide in guides
        ],
    )


def names_of(cells: pd.DataFrame) -> list[str]:
    """Each cell's entrant: its algorithm, and the settings that set it apart.

    Left unsaid are the options that all of an algorithm's runs share, and a shared budget.
    Someone's own voting rule is always said.
    """
    parsed = {text: options_in(text) for text in set(cells.settings)}
    spelled = [
        {name: f"{name}={value}".lstrip("=") for name, value in parsed[text].items()}
        | ({} if revision == REVISION else {"revision": f"revision={revision}"})
        for text, revision in zip(cells.settings, cells.revision, strict=True)
    ]
    shared: dict[str, set[str]] = {}
    budgets: dict[tuple[str, int], set[str | None]] = {}
    rows = list(zip(cells.algorithm, cells.problem, cells.dimension, spelled, strict=True))
    for algorithm, problem, dimension, words in rows:
        budgets.setdefault((problem, dimension), set()).add(words.get("max_evals"))
        shared[algorithm] = shared.get(algorithm, set(words.values())) & set(words.values())
    budget_varies = any(len(found - {None}) > 1 for found in budgets.values())

    def said(algorithm: str, dimension: int, name: str, word: str) -> bool:
        if name == "max_evals":
            return budget_varies and word != f"max_evals={10_000 * dimension}"
        own_rule = name == "guide" and word.removeprefix("guide=") not in GUIDES
        return own_rule or word not in shared[algorithm]

    return [
        " ".join([algorithm, *(w for name, w in words.items() if said(algorithm, d, name, w))])
        for algorithm, _, d, words in rows
    ]


def natural(name: str) -> list[Any]:
    """A sort key that puts F2 before F10."""
    parts = re.split(r"([0-9]+)", name.casefold())
    return [[part.zfill(20) if index % 2 else part for index, part in enumerate(parts)], name]
