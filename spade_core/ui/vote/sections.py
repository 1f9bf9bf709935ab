"""The text and controls of the lesson on the vote."""

from functools import partial

import streamlit as st

from spade_core.base import checks
from spade_core.teaching.lessons import ballot, philadelphia, surprise_rate, worksheet
from spade_core.ui.shared import components
from spade_core.ui.shared.lessons.lesson import Lesson
from spade_core.ui.shared.lessons.prose import equation, say
from spade_core.ui.shared.progress_card import ProgressCard
from spade_core.ui.shared.tables.table_view import table_button
from spade_core.views.player.exports import as_csv

INTRODUCTION = (
    "In SpadePSO, a swarm of particles searches for the lowest point of a landscape, and most of "
    "them follow a leader. They choose the leader by a vote. The particle with the most votes does "
    "not always win."
)
SUMMARY = (
    "Each particle votes for the best one that it sees. The particle with the largest surprise, θ, "
    "becomes the leader. With the paper's 40 particles, this is almost the same as counting the "
    "votes and using the surprise only to break a tie."
)


def poll(lesson: Lesson) -> None:
    say(
        "**Is Philadelphia the capital of the US state of Pennsylvania?** Ask many people. Also "
        "ask each person for a *forecast*: how many people will say Yes? The *knowers* know that "
        "the capital is Harrisburg, so they say No. The others, the *guessers*, say Yes."
    )
    controls, figure, results = st.columns([5, 6, 7], gap="medium")
    with controls:
        percent = partial(lesson.slider, format="%d%%")
        poll = philadelphia.Poll(
            percent("know", "People who know", 0, 100, 20) / 100,
            percent("guessers", "Yes votes that guessers expect", 1, 99, 95) / 100,
            percent("knowers", "Yes votes that knowers expect", 1, 99, 70) / 100,
        )
    with figure:
        components.chart("philadelphia", philadelphia.chart(poll))
    with results:
        majority, surprising = st.columns([2, 3], gap="xsmall")
        majority.metric("Majority", philadelphia.winner(poll.actual))
        surprising.metric("Surprisingly popular", philadelphia.winner(poll.theta))
        say(
            "An answer's surprise, θ, is its actual share of the votes, at, divided by its "
            "expected share, et. The answer with θ above 1 is *surprisingly popular*. This rule "
            "finds the true answer when the knowers expect the common mistake."
        )
        shares = zip(philadelphia.ANSWERS, poll.actual, poll.expected, poll.theta, strict=True)
        equation(
            "θ = at / et",
            *(f"θ({name}) = {at:.0%} / {et:.1%} = {theta:.2f}" for name, at, et, theta in shares),
        )


def worked_example(lesson: Lesson) -> None:
    say(
        "A particle's forecast is calculated, by the paper's rule, from who sees whom. Press "
        "the steps in order, from 1 to 8, to see how. Point at a cell to see its calculation. "
        "Click a cell in the table of links to add or remove a link."
    )
    # A link to one vote or one cell has come for the result. Ask before they are taken from it.
    opening = "theta" if "ballot" in lesson.query or "cell" in lesson.query else "graph"
    chosen = lesson.value("ballot", ballot.PAPER, ballot.Ballot.read)
    sheet = worksheet.work_out(chosen)
    take = lesson.query.take
    data = {
        "name": "vote",
        "sheet": sheet,
        "steps": worksheet.STEPS,
        "presets": {name: preset._asdict() for name, preset in ballot.PRESETS.items()},
        "sizes": [ballot.MIN_SIZE, ballot.MAX_SIZE],
        "step": take("step", opening, partial(checks.one_of, choices=worksheet.STEPS)),
        "cell": take("cell", None, partial(worksheet.cell_among, cells=sheet["cells"])),
        "scroll": take("scroll", None, partial(checks.one_of, choices=["worksheet"])),
    }
    components.mount(
        "worksheet/worksheet",
        "worksheet",
        data,
        lambda text: lesson.set(ballot=ballot.Ballot.read("ballot", text)),
    )
    if chosen == ballot.PAPER:
        st.caption(
            "We rebuilt the paper's graph: these links give every number in the paper's text. In "
            "this graph, particle 3 does not see itself. In a real swarm, every particle sees "
            "itself."
        )


def how_often(lesson: Lesson) -> None:
    first, second, third = st.columns([2, 2, 1], gap="medium")
    with first:
        k0 = lesson.slider("k0", "**k0** · neighbours at the start", 1, 10, 2)
    with second:
        n_exp = lesson.slider("n_exp", "**n_exp** · experts", 0, 5, 5)
    with third:
        seed = lesson.seed()
    rates = []
    with ProgressCard("rates").tracking("Running the votes") as progress:
        for n in surprise_rate.SIZES:
            rates.append(surprise_rate.measure(n, k0, n_exp, seed))
            progress(len(rates) / len(surprise_rate.SIZES))
    paper, most = rates[surprise_rate.SIZES.index(40)], max(rates, key=lambda rate: rate.overruled)
    left, right = st.columns(2, gap="medium")
    with left:
        components.chart("surprise-rate", surprise_rate.rates_chart(rates))
        say(
            "The surprise *overrules* the count when the winner does not have the most votes. With "
            "the paper's 40 particles, this happened in "
            f"**{paper.overruled * surprise_rate.VOTES:,.0f} of {surprise_rate.VOTES:,} votes**. "
            f"It *broke a tie* (chose between equal counts) in {paper.tie_broken:.1%}. For every "
            f"swarm size here, it overruled in at most {most.overruled:.1%}. But with 40 "
            "particles, the leader's best spot (sbest) was not the swarm's best spot (gbest) "
            f"{paper.not_gbest:.0%} of the time. The main reason is that a particle gets few votes "
            "if few others see it."
        )
    with right:
        components.chart("surprise-reason", surprise_rate.reason_chart(rates))
        say(
            "A voter's forecast for its own choice, α, is the product of the kp of all the "
            "particles that it sees. In a large swarm each kp is small. With 40 particles, the "
            f"mean of these forecasts is {paper.mean_own:.1%}. When it is near 0, θ depends only "
            "on the votes, so the particle with the most votes wins:"
        )
        equation("θ → votes × (n − 1) / (n − votes)")
    st.caption(
        f"These numbers are measured now: {surprise_rate.VOTES:,} votes for each swarm size, from "
        f"{surprise_rate.RUNS} runs on the Rastrigin function in {surprise_rate.DIMENSION} "
        "dimensions. When all particles are experts, they all see the best one, so the surprise "
        "changes nothing."
    )
    table_button("surprise-rate", as_csv(rate._asdict() for rate in rates))
