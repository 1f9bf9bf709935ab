"""Judges the shipped runs of a part of the paper, after a test has changed them."""

from spade_core.studies.analysis.results import Results
from spade_core.teaching.paper import STUDIES, shipped


def finding(name, part, change=lambda runs: runs):
    chosen = STUDIES[name].parts[part]
    return chosen.judge(Results(change(shipped.results(name).of(chosen.plan()).runs)))
