"""The sidebar's form for a new experiment."""

from typing import Any

import streamlit as st

from spade_core.experiments import job_queue, spelling
from spade_core.experiments.jobs import Job
from spade_core.experiments.plan import MAX_RUNS, MAX_SEED, Plan
from spade_core.plugins import registry
from spade_core.plugins.kinds import GUIDE, OPTIMISER, PROBLEM
from spade_core.rivals import methods
from spade_core.tables.table import markdown_text
from spade_core.ui.shared import audience, job_status

USUAL = {"problems": "cec2014", "dimension": "10", "runs": 10, "budget": None, "seed": 0}
PRESETS: dict[str, dict[str, Any]] = {
    "Do experts help?": {"functions": "1-30", "algorithms": "spadepso\nspadepso n_exp=0"},
    "SpadePSO against its rivals": {
        "functions": "1-16",
        "algorithms": "spadepso, pso, clpso, hclpso\ntslpso, gl-pso, l-shade",
    },
    "Sweep k0, vk and n_exp": {
        "functions": "1-16",
        "algorithms": "spadepso k0=1,2,8 vk=0,6,18 n_exp=0,5",
        "runs": 5,
    },
    "Guides on the landscapes": {
        "problems": "rastrigin, ackley, rosenbrock, schwefel",
        "functions": "",
        "algorithms": "spadepso\nspadepso guide=gbest",
        "runs": 30,
    },
}


def presets() -> dict[str, dict[str, Any]]:
    """With plug-ins, the first tries them."""
    ours, rules = (list(registry.listed(kind)) for kind in (OPTIMISER, GUIDE))
    own = next(iter(registry.listed(PROBLEM)), None)
    if not (ours or rules or own):
        return PRESETS
    trial = {"algorithms": "\n".join(["spadepso", *(ours + rules or ["pso"])]), "budget": 10_000}
    where = {"problems": own, "functions": "", "dimension": ""} if own else {"functions": "1-16"}
    return {"Your plug-ins against SpadePSO": trial | where, **PRESETS}


def _names() -> str:
    return markdown_text(", ".join([*methods(), *registry.listed(GUIDE)]))


def _fill(preset: str) -> None:
    st.session_state.update({f"new_{name}": v for name, v in (USUAL | presets()[preset]).items()})


def _kept(name: str) -> dict[str, Any]:
    return {"key": f"new_{name}", "persist_state": "session"}


def show() -> Job | None:
    """Returns the job that has just been started, if any."""
    if "new_problems" not in st.session_state:
        _fill(next(iter(presets())))
    st.selectbox(
        "**New experiment**",
        presets(),
        on_change=lambda: _fill(st.session_state.new_preset),
        **_kept("preset"),
    )
    with st.form("experiment", border=False):
        problems = st.text_input("Suite or problems", **_kept("problems"))
        left, right = st.columns(2)
        functions = left.text_input("Functions", placeholder="All", **_kept("functions"))
        dimension = right.text_input("Dimensions", placeholder="10,30", **_kept("dimension"))
        lines = st.text_area(
            "Algorithms, one a line",
            help="Write a name, then its settings, as in `spadepso k0=3 n_exp=0`. To try several "
            f"values (a sweep), write `k0=1,2,4`. The names are {_names()}. The cards at the "
            "bottom of the page list the settings of each one.",
            height=96,
            **_kept("algorithms"),
        )
        left, right = st.columns(2)
        runs = left.number_input("Runs", 1, MAX_RUNS, **_kept("runs"))
        seed = right.number_input("Seed", 0, MAX_SEED, **_kept("seed"))
        budget = st.number_input(
            "Budget (evaluations)",
            4,
            10**9,
            None,
            1_000,
            placeholder="10,000 per dimension",
            **_kept("budget"),
        )
        if not st.form_submit_button("Run", type="primary", width="stretch"):
            return None
    try:
        variants = spelling.variants(lines.splitlines(), {"max_evals": [budget]} if budget else {})
        cases = spelling.cases(problems, dimension, functions)
        if audience.is_shared():
            job_queue.check_count(len(variants) * len(cases) * runs)
        plan = Plan.checked(variants, cases, runs, seed)
    except (OSError, TypeError, ValueError) as error:
        st.error(markdown_text(f"Not started: {audience.told(error)}."))
        return None
    return job_status.launch(plan, spelling.title(plan))
