from dataclasses import replace
from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spade_core.optimisers.replay.branch import START, Fork
from spade_core.optimisers.spadepso.engine import SPADEPSO
from spade_core.ui.shared.query import Query
from spade_core.ui.shared.run import links, pair_link, presets, settings


class Opened(NamedTuple):
    settings: dict
    axes: tuple | None
    view: dict
    fork: Fork | None
    rejected: list[str]


def read(parameters, branching=False):
    query = Query(dict(parse_qsl(parameters)) if isinstance(parameters, str) else parameters)
    link, fork, _ = pair_link.read(query) if branching else (links.read(query), None, None)
    return Opened(*link, fork, query.notices())


def test_a_version_1_link_opens_its_moment():
    link = read(
        "v=1&problem=cec2014/f4&dimension=30&seed=0&swarm_size=12&max_evals=5000&k0=3&vk=4&n_exp=2"
        "&vmax=0.1&guide=gbest&axes=3,7&iteration=41&phase=experts&particle=12&zoom=1.5,-2,1e-7"
        "&hide=trails,pbests"
    )
    assert link.rejected == []
    assert list(link.settings.values()) == ["cec2014/f4", 30, 0, 12, 5000, 0.1, 3, 4, 2, "gbest"]
    assert link.axes == (2, 6)
    assert list(link.view.values()) == [41, 11, [1.5, -2, 1e-7], ["trails", "pbests"], 3]


def test_a_link_that_leaves_settings_out_means_the_papers():
    assert list(read("seed=1").settings.values()) == [
        *("rastrigin", 2, 1, 40, 20_000, 0.2, 2, 6, 5, "surprise")
    ]


def test_above_two_dimensions_a_link_opens_on_a_slice_unless_it_names_the_projection():
    assert read("dimension=10").axes == read("dimension=10&zoom=1,2,3").axes == (0, 1)
    assert read("dimension=10&axes=pca&zoom=1,2,3").axes is None
    view = read("picture=surface&turn=-30,45").view
    assert (view["picture"], view["turn"]) == ("surface", [-30, 45])


@pytest.mark.parametrize("preset", presets.PRESETS)
def test_every_preset_survives_a_link(preset):
    chosen = settings.defaults() | presets.PRESETS[preset]
    link = read(urlencode(links.write(chosen, None)))
    assert (link.settings, link.rejected) == (chosen, [])


@pytest.mark.parametrize(
    "pair",
    [
        *("k0=0", "k0=two", "k0=2.5", "vk=nan", "n_exp=41", "seed=-1", "swarm_size=101", "vmax=0"),
        *(
            "max_evals=1000001",
            "dimension=7",
            "problem=x",
            "guide=x",
            "iteration=-1",
            "particle=41",
        ),
        *("phase=x", "zoom=0,0,0", "zoom=inf,0,1", "hide=x", "axes=1,9", "v=2", "colour=red"),
        *("picture=x", "turn=0", "turn=0,5"),
    ],
)
def test_a_rejected_value_is_announced_and_the_default_stands(pair):
    link = read(pair)
    assert link[:3] == read("")[:3]
    assert len(link.rejected) == 1
    assert pair.split("=")[0] in link.rejected[0]


def test_a_version_1_link_opens_its_branch():
    query = "b_k0=5&b_vk=0&b_n_exp=1&b_vmax=0.5&b_guide=plurality&branch=0&winner=40"
    fork = Fork(0, {"k0": 5, "vk": 0, "n_exp": 1, "vmax": 0.5, "guide": "plurality"}, 39)
    assert read(f"v=1&{query}", branching=True)[3:] == (fork, [])
    written = pair_link.write(pair_link.read(Query(given := dict(parse_qsl(query)))))
    assert {name: str(written[name]) for name in given} == given


@pytest.mark.parametrize("pair", ["b_k0=0", "b_guide=x", "b_seed=2", "branch=-1", "winner=3"])
def test_a_rejected_branch_is_announced(pair):
    link = read(pair, branching=True)
    assert link.fork == Fork(START, {})
    assert [pair.split("=")[0] in sentence for sentence in link.rejected] == [True]


NAMES = [
    *settings.defaults(),
    "v",
    "axes",
    "iteration",
    "phase",
    "particle",
    "zoom",
    "hide",
    "picture",
    "turn",
]
VALUES = st.text() | st.integers(-5, 120).map(str) | st.floats().map(str) | st.just("9" * 5000)


@given(st.dictionaries(st.sampled_from(NAMES), VALUES))
def test_any_link_gives_settings_that_the_engine_accepts(query):
    link = read(query)
    options = settings.options_of(link.settings)
    assert SPADEPSO.options(link.settings["dimension"], options).max_evals <= 1_000_000
    assert all(len(sentence) < 1_200 for sentence in link.rejected)


def test_a_declaration_gives_an_option_its_control_and_its_link(monkeypatch):
    declared = SPADEPSO.declares.declared()
    monkeypatch.setitem(declared, "explorers", replace(declared["explorers"], in_explorer=True))
    assert settings.defaults()["explorers"] == 15
    link = read("explorers=3&b_explorers=4", branching=True)
    assert settings.options_of(link.settings)["explorers"] == 3
    assert links.write(link.settings, link.axes)["explorers"] == 3
    assert link.fork.changes == {"explorers": 4}
    assert (
        settings.controls(8)["explorers"].described().items()
        >= {"step": 1, "span": (1, 7), "in_branch": "B's explorers"}.items()
    )
    assert "from 1 to 39" in read("explorers=40").rejected[0]
