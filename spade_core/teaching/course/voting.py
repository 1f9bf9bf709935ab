"""The middle scenes: who sees whom, and how the leader is chosen."""

from bisect import bisect
from itertools import count

import numpy as np

from spade_core.optimisers.replay.frame import Frame
from spade_core.optimisers.spadepso.vote import OUTRIGHT, OVERRULED, TIE_BROKEN
from spade_core.studies.analysis.statistics import sign_test
from spade_core.teaching.course.scene_parts import (
    Bar,
    CourseScene,
    PageLink,
    Prediction,
    SceneView,
    percent,
    share_bar,
)
from spade_core.teaching.course.trials import FEW_SEEDS, SEEDS, Trial, run_figure, still_figure
from spade_core.teaching.lessons import ballot, opening
from spade_core.views.player.viewports import around

TEN = Trial(opening.TEN)


def neighbours() -> CourseScene:
    trials = {k: Trial(opening.TEN | {"k0": k, "vk": 0, "n_exp": 0}) for k in (1, 2, 3, 5, 10)}
    shares = {k: trial.found().mean() for k, trial in trials.items()}
    views = [
        SceneView(
            run_figure(trial.scene(opening.SEED), 0, "neighbours", paint="sight", speed=3),
            [
                trial.link(opening.SEED, phase="neighbours"),
                PageLink("More on who sees whom", "topology", {}),
            ],
            str(k),
        )
        for k, trial in trials.items()
    ]
    best, worst = max(shares, key=shares.__getitem__), min(shares, key=shares.__getitem__)
    return CourseScene(
        "In SpadePSO, a particle does not hear from everyone. It sees only the **k** nearest "
        "particles, counting itself. They are its **neighbours**, and it learns how good their "
        "best spots are. An arrow points to the particle that is seen. So particles can disagree "
        "about who is the best. The hope is that this slows the rush.",
        views,
        task="Move k, and count how many particles can see the best one.",
        control="Particles that each one sees, k",
        first=1,
        finding=f"Our runs show no gain from a small k here: k = {best} succeeds most often, and "
        f"k = {worst} least. A swarm that cannot agree gathers slowly, and runs out of "
        "evaluations.",
        bars_follow_views=True,
        bars_title="Runs that find the lowest point, with no other links than these",
        bars=[share_bar(f"k = {k}", share, SEEDS) for k, share in shares.items()],
    )


def vote() -> CourseScene:
    trial = Trial({"swarm_size": 6, "k0": 3, "vk": 0, "n_exp": 0, "max_evals": 600})
    start = Trial(trial.options | {"max_evals": 6})
    seed = next(seed for seed in count(1) if _is_clear(start.recording(seed)[0]))
    scene = trial.scene(seed)
    frame = scene.recording[0]
    leader, best, votes = frame.leader, frame.order[0], frame.vote.votes
    differs = np.concatenate([summary["sbest_differs"] for summary in _summaries(TEN)])
    figure = still_figure(scene, 0, {}, paint="ballot", answered={"paint": "tally"})
    return CourseScene(
        "The swarm still needs someone to follow, so it holds a **vote** in every iteration. Each "
        "particle votes for the best particle that it sees, which may be itself. The winner is the "
        "**leader**. Its best spot (★) pulls most of the swarm in the next move. Here each "
        "particle sees itself and its two nearest neighbours.",
        [SceneView(figure, [trial.link(seed), _worksheet(frame)])],
        questions=[
            Prediction(
                "Arrows show who sees whom, and a lower error is better. Which particle gets the "
                "most votes?",
                [str(i + 1) for i in range(len(votes))],
                leader,
                f"Particle {leader + 1} gets {votes[leader]} votes, and leads. Particle {best + 1} "
                f"has the lowest error, but it gets only {votes[best]}, because few can see it. So "
                "the leader is not always the best particle.",
            )
        ],
        finding=f"With ten particles, the leader is not the best particle in "
        f"{percent(differs.mean())} of {len(differs):,} votes.",
    )


def _is_clear(frame: Frame) -> bool:
    """A vote that can be read from its picture, and that the best particle loses."""
    gaps = np.linalg.norm(frame.positions[:, None] - frame.positions, axis=2)
    apart = gaps[np.triu_indices(len(gaps), 1)].min() > 2.2 and np.abs(frame.positions).max() < 4.4
    distinct = np.diff(np.sort(frame.pbest_values)).min() > 2
    return apart and distinct and frame.verdict == OUTRIGHT and frame.leader != frame.order[0]


def _summaries(trial: Trial) -> list[np.ndarray]:
    return [trial.recording(seed).summary for seed in range(1, FEW_SEEDS + 1)]


def _worksheet(frame: Frame) -> PageLink:
    sees = [np.flatnonzero(row).tolist() for row in frame.neighbour_links | frame.expert_links]
    query = {"ballot": ballot.Ballot(sees, frame.order.tolist()).text, "step": "graph"}
    return PageLink("Work this vote out step by step", "vote", query | {"scroll": "worksheet"})


def surprise() -> CourseScene:
    scene = TEN.scene(opening.SEED)
    frame = scene.recording[opening.ITERATION]
    tally, pair = frame.vote, sorted([frame.rival, frame.leader])
    expected = len(tally.votes) * tally.expected
    verdicts = {
        size: np.concatenate([summary["verdict"] for summary in _summaries(trial)])
        for size, trial in ((10, TEN), (40, Trial({})))
    }
    overruled = {size: (each == OVERRULED).mean() for size, each in verdicts.items()}
    view = {"zoom": [*around(frame.positions, room=1.25).within(scene.whole)]}
    figure = still_figure(
        scene, opening.ITERATION, view, paint="count", answered={"paint": "tally"}
    )
    counts = " ".join(
        f"Particle {i + 1} gets {tally.votes[i]} votes, and {expected[i]:.2f} were expected."
        for i in pair
    )
    forecasts = " and ".join(
        f"{percent(frame.confidence[i] / tally.votes[i])} for {i + 1}" for i in pair
    )
    sums = " and ".join(
        f"{tally.votes[i]} ÷ {expected[i]:.2f} = {tally.theta[i]:.1f}" for i in pair
    )
    return CourseScene(
        "SpadePSO does more than count. Each voter also forecasts how many will agree with it. It "
        "expects little support if the particles that it sees are seen by few others. The "
        "forecasts add up to **expected votes**. A particle's **surprise** is its votes divided "
        "by its expected votes, and the biggest surprise wins. The hope is to notice a good spot "
        "that few know yet.",
        [
            SceneView(
                figure, [TEN.link(opening.SEED, iteration=opening.ITERATION), _worksheet(frame)]
            )
        ],
        questions=[
            Prediction(
                f"{counts} Who leads?",
                [f"Particle {i + 1}" for i in pair],
                pair.index(frame.leader),
                f"The surprises are {sums}. So {frame.leader + 1} leads, with fewer votes. Its own "
                f"voters forecast less support: on average {forecasts}.",
            ),
            Prediction(
                "The paper that proposed SpadePSO uses 40 particles. How often does a particle "
                "with fewer votes win then?",
                ("Under 1% of votes", "1% to 10%", "Over 10%"),
                bisect((0.01, 0.1), overruled[40]),
                "In a large swarm all the forecasts are nearly equal, so the most voted particle "
                "wins. The surprise then mainly breaks ties, which it did in "
                f"{percent((verdicts[40] == TIE_BROKEN).mean())} of these votes.",
            ),
        ],
        bars_title="Votes won by a particle with fewer votes",
        bars=[
            Bar(
                f"{size} particles",
                share,
                f"{share * len(verdicts[size]):.0f} of {len(verdicts[size]):,} votes",
            )
            for size, share in overruled.items()
        ],
    )


def experts() -> CourseScene:
    changes: dict[str, dict[str, int]] = {
        "Both on": {},
        "No experts": {"n_exp": 0},
        "k does not grow": {"vk": 0},
        "Both off": {"n_exp": 0, "vk": 0},
    }
    trials = {label: Trial(opening.TEN | change) for label, change in changes.items()}
    found = np.array([trial.found() for trial in trials.values()])
    both, no_experts, fixed, _ = found.mean(axis=1)
    differ = bool(sign_test(*found[1:3]).winner)
    on, off = (Trial(changes[label]).until_found().costs for label in ("Both on", "Both off"))
    views = [
        SceneView(
            run_figure(
                trial.scene(opening.SEED), 2, "experts", paint="sight", outcome=True, speed=3
            ),
            [
                trial.link(
                    opening.SEED, "Move the sliders in the Explorer", iteration=2, phase="experts"
                )
            ],
            label,
        )
        for label, trial in trials.items()
    ]
    return CourseScene(
        "With only neighbours, a good spot can stay unknown. SpadePSO helps in two ways. The best "
        "few particles are **experts**: anyone may see them by chance, from far away (dashed "
        "arrows). And k grows during the run. The Explorer page has three sliders for this. k0 is "
        "k at the start, vk is how much k grows, and n_exp is the number of experts.",
        views,
        control="Switch them off",
        questions=[
            Prediction(
                f"With both, {percent(both)} of the runs succeed. Which change makes more of them "
                "fail?",
                ("No experts", "k does not grow", "About the same"),
                int(no_experts > fixed) if differ else 2,
                f"With no experts {percent(no_experts)} succeed, and with a fixed k "
                f"{percent(fixed)}. One run cannot show this, because its seed may be lucky.",
            )
        ],
        finding="In a large swarm with more time, the sliders mainly change the speed. With 40 "
        f"particles and 20,000 evaluations, {percent(np.isfinite(off).mean())} succeed even with "
        f"both off. They typically need {np.median(off):,.0f} evaluations, not "
        f"{np.median(on):,.0f}.",
        bars_follow_views=True,
        bars_title="Runs that find the lowest point, within 1,000 evaluations",
        bars=[
            share_bar(label, row.mean(), SEEDS) for label, row in zip(trials, found, strict=True)
        ],
    )
