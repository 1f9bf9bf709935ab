"""Models as engineers write them, with no ranges."""

import numpy as np
import pytest
from numpy import geomspace, linspace
from scipy.optimize import lsq_linear

import spade_core as sc
from spade_core.fitting import calculus
from spade_core.reading.formulas import parsing

UNEVEN = np.sort(np.random.default_rng(0).uniform(0, 1000, 60))
MODELS = {
    "Arrhenius": ("A*exp(-Ea/(8.314*x))", linspace(300, 400, 12), {"A": 1e11, "Ea": 75_000}),
    "Boltzmann": ("A*exp(-E/(1.38e-23*x))", linspace(300, 400, 12), {"A": 1e9, "E": 1.2e-19}),
    "Michaelis": ("Vmax*x/(Km+x)", geomspace(1e-7, 1e-4, 10), {"Vmax": 3e-9, "Km": 4e-6}),
    "doses": (
        "d+(a-d)/(1+(x/c)^b)",
        np.r_[0, geomspace(1e-10, 1e-4, 13)],
        {"a": 100, "b": 1.2, "c": 3e-8, "d": 5},
    ),
    "sine": ("A*sin(w*x+phi)", linspace(0, 10, 200), {"A": 2, "w": 37.3, "phi": 1}),
    "uneven sine": ("A*sin(2*pi*x/X+phi)", UNEVEN, {"A": 2, "X": 7.3, "phi": 1}),
    "resonance": (
        "A*gamma^2/((x-x0)^2+gamma^2)",
        linspace(9.999e9, 10.001e9, 201),
        {"A": 2e-6, "x0": 10.0002e9, "gamma": 5e4},
    ),
    "two peaks": (
        "a*exp(-((x-m)/s)^2) + b*exp(-((x-n)/u)^2)",
        linspace(0, 100, 150),
        {"a": 5, "m": 20, "s": 2, "b": 1, "n": 70, "u": 3},
    ),
    "power": ("a*x^b", geomspace(1e3, 1e9, 20), {"a": 1e-12, "b": 2.5}),
    "years": ("K/(1+exp(-r*(x-x0)))", linspace(1790, 2020, 24), {"K": 4e8, "r": 0.02, "x0": 1970}),
    "absorption": ("A*(exp(-k*x)-exp(-j*x))", geomspace(0.2, 48, 12), {"A": 9, "k": 0.1, "j": 2}),
    "hinge": ("a+b*max(x-c,0)", linspace(0, 1000, 40), {"a": 1, "b": 0.02, "c": 430}),
    "pieces": ("a*x if x < c else a*c", linspace(0, 1000, 40), {"a": 0.02, "c": 430}),
    "huge": ("a*exp(-b*x)", linspace(0, 1e-30, 20), {"a": 1e120, "b": 3e30}),
    "tiny": ("a*exp(-b*x)", linspace(0, 1e30, 20), {"a": 1e-120, "b": 3e-30}),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("model", "x", "true"), MODELS.values(), ids=list(MODELS))
def test_exact_data_give_back_the_parameters(model, x, true):
    y = parsing.formula(model, ["x", *true]).tree.value(true | {"x": x})
    found = sc.fit({"x": x, "y": y}, model, rng=1)
    assert found.x == pytest.approx(true, rel=1e-6, abs=0) and not found.trust["doubts"]


@pytest.mark.parametrize("seed", range(4))
def test_linear_parameters_within_ranges_are_scipys(seed):
    rng = np.random.default_rng(seed)
    columns, y = rng.normal(size=(20, 4)) + rng.normal(size=(20, 1)), 4 * rng.normal(size=20)
    table = dict(zip("pqrs", columns.T, strict=True)) | {"y": y}
    found = sc.fit(table, "a*p + b*q + c*r + d*s", "*=-0.3:0.5", rng=seed)
    assert list(found.x.values()) == pytest.approx(lsq_linear(columns, y, (-0.3, 0.5), "bvls").x)


@pytest.mark.parametrize(
    "text",
    [
        "a*exp(-b*x)/(1 + a*x) - sqrt(b*x)",
        "(a*x)^b + ln(a*x) - log10(b + x) + log2(a)",
        "sin(a*x)*cos(b) + tanh(a*x) + atan(b/x) + abs(a - x)",
        "hypot(a, b*x) + max(a*x, b) + asinh(a*b) + tan(b) + mod(a*x, b)",
        "a*erf(b*x) if x < b else a*b*sqrt(x - b)",
    ],
)
def test_slopes_are_those_of_differences(text):
    tree, at = parsing.formula(text).tree, {"a": 0.7, "b": 1.3, "x": linspace(0.5, 3, 5)}
    _, slopes = calculus.slopes(tree, at, "ab")
    for name in "ab":
        above, below = (tree.value(at | {name: at[name] + step}) for step in (1e-6, -1e-6))
        assert slopes[name] == pytest.approx((above - below) / 2e-6, rel=1e-6)


def test_the_linear_parameters_are_linear_together():
    tree = parsing.formula("a*(b + c*x)/(d + x) + f*exp(g*x) - h/x").tree
    assert set(calculus.linear(tree, list("abcdfgh"))) == set("bcfh")
