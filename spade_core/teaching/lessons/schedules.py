"""What k0, vk and n_exp set: the staircase of k (Eq. 18) and the experts' chances (Eq. 19)."""

import numpy as np

from spade_core.optimisers.spadepso.topology import expert_probabilities, out_degree
from spade_core.views import charts

HORIZON = 1_000


def k_at(share: float, k0: int, vk: int, n: int) -> int:
    """k when this share of the run has passed."""
    return out_degree(k0, vk, round(share * HORIZON), HORIZON, n)


def no_expert_chance(n: int, n_exp: int) -> float:
    return float(np.prod(1 - expert_probabilities(n, n_exp)))


def staircase_chart(k0: int, vk: int, n: int) -> charts.Chart:
    shares = np.linspace(0, 1, HORIZON + 1)
    ks = [k_at(share, k0, vk, n) for share in shares]
    return charts.chart(
        "How k grows in steps",
        [charts.line(shares, ks, "", "neighbour", shape="hv", width=3)],
        charts.axis("share of the run, t / T", range=[0, 1.02], **charts.PERCENT),
        charts.axis("particles seen, k", range=[0, max(ks[-1] + 1, 10)]),
        height=260,
    )


def experts_chart(n: int, n_exp: int) -> charts.Chart:
    chances = expert_probabilities(n, n_exp)
    return charts.chart(
        "The chance of seeing each expert",
        [charts.bars(np.arange(1, n_exp + 1), chances, "", "expert", "%{y:.1%}")],
        charts.axis("the expert's rank", dtick=1, range=[0.4, max(n_exp, 5) + 0.6]),
        charts.axis(range=[0, 1.15 * chances.max(initial=0.15)], **charts.PERCENT),
        height=260,
        annotations=[] if n_exp else [charts.note(3, 0.09, "No experts")],
    )
