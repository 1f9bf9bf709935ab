"""Opens a stored run in the Explorer."""

import json
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from spade_core.base.plugins import registry
from spade_core.base.plugins.kinds import GUIDE, PROBLEM
from spade_core.base.sharing.cache import Reach, once
from spade_core.base.text.table import cell_text, markdown_text
from spade_core.optimisers.contract.pickles import REVISION
from spade_core.problems import dug
from spade_core.studies.analysis.comparison import Comparison
from spade_core.studies.analysis.samples import Case, Samples
from spade_core.studies.experiments.plan import parted
from spade_core.ui.shared.query import Query
from spade_core.ui.shared.run import links, settings


def show(comparison: Comparison, case: Case, source: object, reach: Reach) -> None:
    """Draws the choice of a run. `source` names this comparison among those in `reach`."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Watch a run of", [comparison.control, *comparison.rivals], width=320)
        labels = once(
            "runs to watch",
            (source, case, name),
            lambda _: _by_label(comparison.samples, case, name),
            reach=reach,
        )
        if chosen := st.selectbox("Run", labels, width=320):
            try:
                st.link_button(
                    "Open in the Explorer", f"explorer?{urlencode(explorer_link(labels[chosen]))}"
                )
            except ValueError as error:
                st.caption(markdown_text(f"The Explorer cannot show this run: {error}"))


def _by_label(samples: Samples, case: Case, entrant: str) -> dict[str, dict[Any, Any]]:
    runs = samples.runs[samples.rows(case, entrant)].to_dict("records")
    return {
        f"{run['run']} (seed {run['seed']}): error {cell_text(run['error'])}": run for run in runs
    }


def explorer_link(run: dict[Any, Any]) -> dict[str, Any]:
    """The link that replays a stored run. Raises ValueError if there is none."""
    options, versions = parted(json.loads(run["settings"]))
    if GUIDE in versions:
        options["guide"] = _loaded(GUIDE, versions[GUIDE].code)
    if PROBLEM in versions:
        run = run | {"problem": _loaded(PROBLEM, versions[PROBLEM].code)}
    if run["problem"] not in settings.problems() and not dug.is_dug(run["problem"]):
        raise ValueError(
            "it shows only the landscapes and CEC2014. See Applications for other problems."
        )
    if run["algorithm"] != "spadepso" or run["revision"] != REVISION:
        raise ValueError("it was not made by this version of SpadePSO.")
    if others := options.keys() - settings.controls().keys():
        raise ValueError(f"it has no control for {', '.join(sorted(others))}.")
    given = {name: run[name] for name in ("problem", "dimension", "seed")} | options
    query = Query({name: str(value) for name, value in given.items()})
    link = links.read(query)
    if rejected := query.notices():
        raise ValueError(rejected[0].partition(": ")[2])
    return links.write(link.settings, link.axes)


def _loaded(kind: str, code: str) -> str:
    """The name of the plug-in that has this very code. Another version would make another run."""
    for name, plugins in registry.listed(kind).items():
        if any(plugin.fingerprint.code == code for plugin in plugins):
            return name
    raise ValueError(f"the app has not loaded the version of its {kind} that made it.")
