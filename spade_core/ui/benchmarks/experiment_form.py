"""The sidebar's form for a new experiment."""

from collections.abc import Collection, Mapping
from typing import Any

import streamlit as st

from spade_core.base.plugins import registry
from spade_core.base.plugins.kinds import GUIDE, OPTIMISER, PROBLEM
from spade_core.base.text.table import markdown_text
from spade_core.studies.experiments import typed_plan
from spade_core.studies.experiments.jobs import Job
from spade_core.studies.experiments.plan import MAX_RUNS, MAX_SEED, Plan
from spade_core.ui.benchmarks import form_choices
from spade_core.ui.shared import job_status
from spade_core.ui.shared.visitors import audience, job_queue

USUAL: dict[str, Any] = {
    **{"suite": "CEC2014", "functions": [], "dimensions": ["10"], "optimisers": ["spadepso"]},
    **{"settings": {}, "runs": 10, "budget": None, "seed": 0},
}
PRESETS: dict[str, dict[str, Any]] = {
    "Do experts help?": {"settings": {"n_exp": ["0", "5"]}},
    "How many particles?": {
        "suite": "Landscapes",
        "functions": ["shifted-rastrigin"],
        "settings": {"swarm_size": ["5", "10", "20", "40", "80", "160"]},
        "runs": 30,
        "budget": 20_000,
    },
    "SpadePSO against its rivals": {
        "optimisers": ["spadepso", "pso", "clpso", "hclpso", "tslpso", "gl-pso", "l-shade"]
    },
    "Guides on the landscapes": {
        "suite": "Landscapes",
        "functions": ["rastrigin", "ackley", "rosenbrock", "schwefel"],
        "settings": {"guide": ["surprise", "gbest"]},
        "runs": 30,
    },
}


def presets() -> dict[str, dict[str, Any]]:
    """The ready-made experiments. With plug-ins, the first tries them."""
    ours, rules, own = (list(registry.listed(kind)) for kind in (OPTIMISER, GUIDE, PROBLEM))
    if not (ours or rules or own):
        return PRESETS
    trial = {"optimisers": ["spadepso", *(ours + rules or ["pso"])], "budget": 10_000}
    where: dict[str, Any] = {}
    if own:
        first = registry.title_of(PROBLEM, registry.find(PROBLEM, own[0])[0])
        where = {"suite": form_choices.OWN, "functions": [first], "dimensions": []}
    return {"Your plug-ins against SpadePSO": trial | where, **PRESETS}


def _fill(preset: str) -> None:
    values = USUAL | presets()[preset]
    values |= {f"values_{option}": chosen for option, chosen in values["settings"].items()}
    values["settings"] = list(values["settings"])
    st.session_state.update({f"new_{name}": value for name, value in values.items()})


def _persistent(name: str) -> dict[str, Any]:
    return {"key": f"new_{name}", "persist_state": "session"}


def _pick(name: str, label: str, titles: Mapping[str, str], **more: Any) -> list[str]:
    """A choice of several. It drops those that other choices have ruled out."""
    key = _persistent(name)["key"]
    st.session_state[key] = [each for each in st.session_state.get(key, []) if each in titles]
    return st.multiselect(
        label, titles, format_func=titles.__getitem__, **_persistent(name), **more
    )


def _pick_or_type(name: str, label: str, offered: Collection[str], **more: Any) -> list[Any]:
    chosen = st.multiselect(label, offered, accept_new_options=True, **_persistent(name), **more)
    return [typed_plan.typed(text.strip()) for text in chosen]


def _forget_dimensions() -> None:
    st.session_state.new_dimensions = []


@st.fragment
def show() -> None:
    """Draws the form. A job that it starts is left for `started` to take."""
    if "new_suite" not in st.session_state:
        _fill(next(iter(presets())))
    st.selectbox(
        "**New experiment**",
        presets(),
        on_change=lambda: _fill(st.session_state.new_preset),
        **_persistent("preset"),
    )
    suites = form_choices.suites()
    suite = suites[
        st.selectbox("Suite", suites, on_change=_forget_dimensions, **_persistent("suite"))
    ]
    titles = {name: function.title for name, function in suite.items()}
    picked = _pick("functions", "Functions", titles, placeholder=f"All {len(suite)}")
    functions = {name: suite[name] for name in picked} or suite
    listed = [*map(str, form_choices.dimensions([*functions.values()]))]
    sizes = _pick_or_type("dimensions", "Dimensions", listed, placeholder="The usual one")
    names = _pick("optimisers", "Optimisers", form_choices.optimisers())
    settings = form_choices.settings(names)
    options = _pick(
        "settings",
        "Settings to change",
        {option: label for option, (label, _) in settings.items()},
        placeholder="None",
        help="Pick several values of a setting to get a curve. Each optimiser gets the settings "
        "that it has, in every combination.",
    )
    values = {
        option: _pick_or_type(
            f"values_{option}",
            # In a Python name, only a leading underscore is Markdown.
            f"Values of {option.lstrip('_')}",
            settings[option][1],
            placeholder="Pick or type some",
        )
        for option in options
    }
    with st.container(horizontal=True, key="runs_and_seed"):
        runs = st.number_input("Runs", 1, MAX_RUNS, **_persistent("runs"))
        seed = st.number_input("Seed", 0, MAX_SEED, **_persistent("seed"))
    usual = "10,000 per dimension"
    budget = st.number_input(
        "Budget (evaluations)", 4, 10**9, None, 1_000, placeholder=usual, **_persistent("budget")
    )
    # Above the button, which may be at the very foot of the window. It stays until the next try,
    # or the button would move from under the click that ends an edit.
    refusal = st.empty()
    if not st.button("Run", type="primary", width="stretch"):
        if said := st.session_state.get("refusal"):
            refusal.error(said)
        return
    st.session_state.pop("refusal", None)
    try:
        if empty := [option for option, chosen in values.items() if not chosen]:
            raise ValueError(f"pick a value of {empty[0]}, or remove that setting")
        variants = typed_plan.shared_out(
            names, ({"max_evals": [budget]} if budget else {}) | values
        )
        cases = form_choices.cases(functions, sizes)
        if audience.is_shared():
            job_queue.check_count(len(variants) * len(cases) * runs)
        plan = Plan.checked(variants, cases, runs, seed, audience.home())
    except (OSError, TypeError, ValueError) as error:
        st.session_state.refusal = markdown_text(f"Not started: {audience.without_paths(error)}.")
        refusal.error(st.session_state.refusal)
        return
    if job := job_status.launch(plan, typed_plan.title(plan)):
        st.session_state.started = job, any(len(chosen) > 1 for chosen in values.values())
        st.rerun()


def started() -> tuple[Job, bool] | None:
    """The job that has just been started, and whether it sweeps a setting."""
    return st.session_state.pop("started", None)
