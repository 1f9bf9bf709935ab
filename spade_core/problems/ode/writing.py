"""A model's equations, for people to read."""

import html
from collections.abc import Callable, Sequence

from spade_core.problems.ode.form import OdeModel


def as_text(model: OdeModel, names: Sequence[str]) -> list[str]:
    """The equations, such as "dx/dt = 1.5*x - 0.2*x*y"."""

    def term(size: float, factors: tuple[int, ...]) -> str:
        return "*".join([f"{size:.7g}", *(names[j] for j in factors)])

    return [f"d{name}/dt = {_sum(model, i, term, '-')}" for i, name in enumerate(names)]


def as_html(model: OdeModel, names: Sequence[str]) -> list[str]:
    letters = [f"<i>{html.escape(name)}</i>" for name in names]
    times = "\u202f" if all(len(name) == 1 for name in names) else "\u202f·\u202f"

    def term(size: float, factors: tuple[int, ...]) -> str:
        digits, _, power = f"{size:.4g}".partition("e")
        number = f"{digits}×10<sup>{int(power)}</sup>".replace("-", "−") if power else digits
        squared = len(factors) == 2 and factors[0] == factors[1]
        product = (
            [f"{letters[factors[0]]}<sup>2</sup>"] if squared else [letters[j] for j in factors]
        )
        return times.join([number, *product])

    return [f"d{x}/d<i>t</i> = {_sum(model, i, term, '−')}" for i, x in enumerate(letters)]


def _sum(model: OdeModel, i: int, term: Callable[[float, tuple[int, ...]], str], minus: str) -> str:
    text = ""
    for factors, k in model.terms(i).items():
        sign = f" {minus if k < 0 else '+'} " if text else minus * (k < 0)
        text += sign + term(abs(k), factors)
    return text or "0"
