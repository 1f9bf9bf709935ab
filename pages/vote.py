"""The vote: how can a minority's choice win?"""

from functools import partial

import streamlit as st

from spade_core import checks
from spade_core.figures.exports import as_csv
from spade_core.lessons import ballot, philadelphia, surprise_rate, worksheet
from spade_core.ui import components
from spade_core.ui.lesson import Lesson, table_button
from spade_core.ui.progress import Card
from spade_core.ui.prose import equation, say

lesson = Lesson(
    "vote",
    "How can a minority's choice win? SpadePSO picks its leader by asking each voter two things: "
    "what it thinks, and what it expects the others to think.",
)


@lesson.section("A question that most people get wrong")
def _philadelphia() -> None:
    controls, figure, results = st.columns([3, 4, 3], gap="medium")
    with controls:
        say("The capital is Harrisburg. Those who know say No; the rest guess Yes.")
        percent = partial(lesson.slider, format="%d%%")
        poll = philadelphia.Poll(
            percent("know", "People who know", 0, 100, 20) / 100,
            percent("guessers", "Yes votes that guessers expect", 1, 99, 95) / 100,
            percent("knowers", "Yes votes that knowers expect", 1, 99, 70) / 100,
        )
    with figure:
        components.chart("philadelphia", philadelphia.chart(poll))
    with results:
        majority, surprising = st.columns(2)
        majority.metric("Majority", philadelphia.winner(poll.actual))
        surprising.metric("Surprisingly popular", philadelphia.winner(poll.theta))
        say(
            "The surprisingly popular answer is the one that gets more votes than people expected. "
            "Knowers foresee the common mistake, so even they expect few to say No."
        )
        shares = zip(philadelphia.ANSWERS, poll.actual, poll.expected, poll.theta, strict=True)
        equation(
            "θ = at / et",
            *(f"θ({name}) = {at:.0%} / {et:.1%} = {theta:.2f}" for name, at, et, theta in shares),
        )


@lesson.section("The five-particle example")
def _worksheet() -> None:
    say(
        "Particles cannot be asked what they expect, so the paper derives it from who sees whom. "
        "Take the steps in turn, point at any cell, and edit the links."
    )
    chosen = lesson.value("ballot", ballot.PAPER, ballot.Ballot.read)
    sheet = worksheet.work_out(chosen)
    take = lesson.query.take
    data = {
        "name": "vote",
        "sheet": sheet,
        "steps": worksheet.STEPS,
        "presets": {name: preset._asdict() for name, preset in ballot.PRESETS.items()},
        "sizes": [ballot.MIN_SIZE, ballot.MAX_SIZE],
        "step": take("step", "theta", partial(checks.one_of, choices=worksheet.STEPS)),
        "cell": take("cell", None, partial(worksheet.cell_among, cells=sheet["cells"])),
        "scroll": take("scroll", None, partial(checks.one_of, choices=["worksheet"])),
    }
    components.mount(
        "lessons/worksheet",
        "worksheet",
        data,
        lambda text: lesson.set(ballot=ballot.Ballot.read("ballot", text)),
    )
    st.caption(
        "The paper's graph is reconstructed here. Its links give every number that the text prints."
    )


@lesson.section("How often does the surprise matter?")
def _how_often() -> None:
    first, second, third = st.columns([2, 2, 1], gap="medium")
    with first:
        k0 = lesson.slider("k0", "**k0** · neighbours at the start", 1, 10, 2)
    with second:
        n_exp = lesson.slider("n_exp", "**n_exp** · experts", 0, 5, 5)
    with third:
        seed = lesson.seed()
    rates = []
    with Card("rates").tracking("Holding the votes") as progress:
        for n in surprise_rate.SIZES:
            rates.append(surprise_rate.measure(n, k0, n_exp, seed))
            progress(len(rates) / len(surprise_rate.SIZES))
    paper, most = rates[surprise_rate.SIZES.index(40)], max(rates, key=lambda rate: rate.overruled)
    left, right = st.columns(2, gap="medium")
    with left:
        components.chart("surprise-rate", surprise_rate.rates_chart(rates))
        say(
            "With the paper's 40 particles, the surprise overruled the count in "
            f"**{paper.overruled * surprise_rate.VOTES:,.0f} of {surprise_rate.VOTES:,} votes**, "
            f"and broke a tie in {paper.tie_broken:.1%}. At no size here did it overrule more "
            f"than {most.overruled:.1%}. Yet sbest was not gbest in {paper.not_gbest:.0%}. That "
            "comes mostly from the local view: a particle that few can see gets few votes."
        )
    with right:
        components.chart("surprise-reason", surprise_rate.reason_chart(rates))
        say(
            "A voter's guess α multiplies the kp of all it sees, and in a large swarm each kp is "
            f"small. With 40 particles the mean guess is {paper.mean_own:.1%}. As it nears 0, "
            "θ depends on the votes alone, and the most voted wins:"
        )
        equation("θ → votes × (n − 1) / (n − votes)")
    st.caption(
        f"Measured as you watch: {surprise_rate.VOTES:,} votes for each size, from "
        f"{surprise_rate.RUNS} runs on Rastrigin in {surprise_rate.DIMENSION} dimensions. With "
        "five particles and five experts everyone sees the best, so nothing can surprise."
    )
    table_button("surprise-rate", as_csv(rate._asdict() for rate in rates))


lesson.end()
