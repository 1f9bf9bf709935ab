"""A plug-in's code changes with whatever could change its runs, and with nothing else."""

import pytest

from spade_core.base.plugins.fingerprint import Fingerprint

PRELUDE = "import functools, math, threading, numpy as np, pandas as pd, spade_core as sc\n"


def code(cell):
    """Of `thing`, as a notebook's cell defines it."""
    namespace = {"__name__": "__main__"}
    exec(PRELUDE + cell, namespace)
    return Fingerprint(namespace["thing"]).code


@pytest.mark.parametrize(
    ("cell", "first", "second"),
    [
        ("def thing(x): return x + {}", "1", "1.0"),
        ("def thing(x): return x {} 2", "+", "-"),
        ("def thing(x): return np.{}(x)", "min", "max"),
        ("def thing(x, k={}): return k", "1", "2"),
        ("def thing(x, *, k={}): return k", "1", "2"),
        ("K = {}\ndef thing(x): return K", "1", "2"),
        ("K = {}\ndef thing(x): return [K for _ in x]", "1", "2"),
        ("K = dict(a=[{}])\ndef thing(x): return K", "1", "2"),
        ("K = {{'a', {}}}\ndef thing(x): return K", "1", "2"),
        ("K = np.r_[np.zeros(5000), {}, np.zeros(5000)]\nthing = lambda: K", "1", "2"),
        ("K = pd.DataFrame(dict(a=['x', {}]))\nthing = lambda: K", "'y'", "'z'"),
        ("def help(): return {}\ndef thing(x): return help()", "1", "2"),
        ("@functools.cache\ndef help(): return {}\nthing = lambda: help()", "1", "2"),
        ("thing = (lambda k: lambda x: k)({})", "1", "2"),
        ("thing = (lambda f: lambda x: f(x))({})", "math.sin", "math.cos"),
        ("thing = (lambda f: lambda x: f(x))({})", "np.sin", "np.cos"),
        ("thing = functools.partial(pow, exp={})", "1", "2"),
        ("from scipy import stats\nthing = stats.norm(loc={}).pdf", "1", "2"),
        ("class thing:\n k = {}", "1", "2"),
        ("def thing(x): return thing.k\nthing.k = {}", "1", "2"),
        ("K = {}\ndef thing(x): return globals()['K']", "1", "2"),
        ("class thing:\n @property\n def k(self): return {}", "1", "2"),
        ("class thing:\n @staticmethod\n def k(): return {}", "1", "2"),
        ("class A:\n def ask(self): return {}\nclass thing(A): pass", "1", "2"),
        ("class A:\n def go(self): return self.k\na = A(); a.k = {}; thing = a.go", "1", "2"),
        ("import dataclasses\n@dataclasses.dataclass\nclass thing:\n k: int = {}", "1", "2"),
        ("L = threading.Lock()\ndef thing(x): return L, thing, {}", "1", "2"),
        ("thing = sc.make_problem(sum, [(0, {})])", "1", "2"),
        ("thing = sc.make_problem(sum, [(0, 1)], optimum={})", "0", "1"),
        ("thing = sc.make_problem(sc.get_problem('{}'), [(0, 1)] * 2)", "step", "ackley"),
    ],
)
def test_an_edit_changes_it_and_running_the_cell_again_does_not(cell, first, second):
    assert code(cell.format(first)) == code(cell.format(first)) != code(cell.format(second))


def test_what_cannot_change_a_run_leaves_it():
    cell = "rng = np.random.default_rng()\ndef thing(x): return rng.random()"
    assert code(cell) == code(f"# a remark\nruns = 50\n\n{cell}")
