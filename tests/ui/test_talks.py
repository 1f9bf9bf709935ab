import json
import zlib
from base64 import urlsafe_b64encode

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spade_core as sc
from spade_core.ui.talk import editor, format, moments
from spade_core.ui.talk.format import Talk, TalkMoment
from tests import ROOT

STORED = ROOT / "tests" / "stored"
FILE = (STORED / "talk1.json").read_text(encoding="utf-8")


def test_a_talk_of_version_1_opens():
    talk = Talk.from_file(FILE.encode())
    assert talk == Talk.from_link((STORED / "talk1.link").read_text().strip())
    assert [moment.page for moment in talk.moments] == ["explorer", "side_by_side", "race"]
    assert talk.moments[0].caption == "θ wins <b>here</b>"
    assert [moments.clip_of(each)["openingView"]["t"] for each in talk.moments] == [21, 40, 59]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_a_file_that_windows_has_saved_is_the_same_talk(encoding):
    saved = FILE.replace("\n", "\r\n").encode(encoding)
    assert Talk.from_file(saved) == Talk.from_file(FILE.encode())


@given(st.text(max_size=100), st.lists(st.text(max_size=300), max_size=4))
def test_any_caption_survives_a_link(title, captions):
    talk = Talk(title, tuple(TalkMoment("race", "seed=1", caption) for caption in captions))
    assert Talk.from_link(talk.link) == talk


def one(**moment):
    return json.dumps({"version": 1, "moments": [{"page": "race", "query": ""} | moment]})


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("", "it is empty"),
        ("<!doctype html>", "not valid JSON: .* line 1, column 1"),
        ("[]", "must be a JSON object with the fields version and moments"),
        ('{"version": 2, "slides": []}', "version 2, and this release reads version 1"),
        ('{"version": 1, "moments": [], "moments": []}', "'moments' is given twice"),
        ('{"version": 1, "moments": [3]}', "moment 1 must be a JSON object"),
        (json.dumps({"version": 1, "moments": [{}] * 31}), "at most 30"),
        (one(page="javascript:alert(1)"), "the page of moment 1 must be one of"),
        (one(page=["race"]), "the page of moment 1 must be one of"),
        (one(caption="x" * 301), "the caption of moment 1 must be text of at most 300"),
        (one(caption=7), "the caption of moment 1 must be text"),
        (one(captoin="lost"), "a field that talks do not have: 'captoin'"),
        ("[" * 100_000, "nested"),
        (" " * 300_001, "larger than 300 kB"),
    ],
    ids=lambda text: text[:25],
)
def test_a_bad_file_is_refused_with_its_cause(text, reason):
    with pytest.raises(ValueError, match=reason):
        Talk.from_file(text.encode())


def test_a_bad_link_is_refused():
    for text in (editor.EXAMPLE.link[:-9], "é", "", "abc"):
        with pytest.raises(ValueError, match="damaged or cut short"):
            Talk.from_link(text)
    with pytest.raises(ValueError, match="larger than"):
        Talk.from_link(urlsafe_b64encode(zlib.compress(b" " * 10**7)).decode())


def test_a_talk_too_long_for_a_link_has_none():
    noise = np.random.default_rng(1).integers(0x4E00, 0x9000, (30, format.MAX_CAPTION))
    assert (
        Talk("", tuple(TalkMoment("race", "", "".join(map(chr, row))) for row in noise)).link
        is None
    )


@pytest.mark.parametrize(
    ("page", "query", "reason"),
    [
        ("explorer", "guide=borda", "guide must be one of"),
        ("explorer", "b_k0=3", "no setting has the name: b_k0"),
        ("side_by_side", "max_evals=400&branch=50", "ends before the branch"),
        ("race", "racers=cloud", "each of racers"),
    ],
)
def test_a_caption_never_gets_another_run(page, query, reason):
    assert reason in editor.answer({"moment": {"page": page, "query": query}})["error"]
    with pytest.raises(ValueError, match="Moment 1 cannot be shown"):
        moments.offline_page(Talk("", (TalkMoment(page, query),)), {})


def test_the_clip_of_a_long_run_holds_its_moment_and_both_ends():
    clip = moments.clip_of(TalkMoment("explorer", "max_evals=80000&iteration=1000&zoom=0,0,0.1"))
    held = clip["overview"]["held"]
    assert {0, 15, 16, 31} <= {*held} and len(held) < 16
    window = next(window for window in clip["windows"] if window["index"] == 15)
    frame = sc.record(sc.get_problem("rastrigin"), rng=1, max_evals=80_000)[1000]
    assert (window["frames"]["positions"][1000 - window["first"]] == frame.positions).all()
    assert clip["closeUp"]["view"] == [0, 0, 0.1]
