"""The first scenes: what the task is, and how a plain swarm goes about it."""

from bisect import bisect
from functools import partial
from itertools import count

import numpy as np

from spade_core.base.arrays import Bools
from spade_core.optimisers.replay.branch import record_engine
from spade_core.optimisers.replay.recording import Recording
from spade_core.problems import get_problem
from spade_core.problems.problem import Problem
from spade_core.studies.diagnosis.pits import best_pit
from spade_core.studies.seeds.series import SeedSeries
from spade_core.teaching.course.scene_parts import (
    CourseScene,
    PageLink,
    Prediction,
    SceneView,
    percent,
    share_bar,
)
from spade_core.teaching.course.trials import SEEDS, Trial, pits_along, run_figure
from spade_core.teaching.lessons import ladder, opening
from spade_core.views.player import tiles
from spade_core.views.player.scene import Scene
from spade_core.views.player.viewports import around

GUESSES = 20
# A guess goes to the nearest of so many points along each edge.
SIDE = 193
# The run of which one particle is shown, and the iteration that it opens on.
SHORT, ARROWS_AT = {"swarm_size": 4, "max_evals": 4 * 16, "vmax": 0.4}, 3


def blind() -> CourseScene:
    ten = Trial(opening.TEN)
    problem, whole = ten.problem, around(ten.problem.bounds.T)
    errors = problem.error(problem(tiles.grid(whole, SIDE)))
    lucky = np.random.default_rng(1).choice(errors, (1_000, GUESSES)).min(axis=1)
    figure = {
        "kind": "fog",
        "guesses": GUESSES,
        "tile": tiles.surface(whole, errors.reshape(SIDE, SIDE)),
        "errors": errors.astype(np.float32),
        "optimum": problem.minimisers[0],
    }
    return CourseScene(
        "You want the best design, or the lowest cost. But all that you can do is try one choice "
        "and measure it. Here each choice is a place on a landscape that is hidden in fog, and "
        "you want the lowest place. One try is an **evaluation**. The **error** of a place is how "
        "far it lies above the lowest point.",
        [SceneView(figure, [ten.link(opening.SEED, "Watch a swarm search this landscape")])],
        task=f"Click on the fog {GUESSES} times. Try to get an error near 0.",
        finding=f"Dark ground is low, and × is the lowest point. There are "
        f"{pits_along(problem) ** 2} dips, or pits. From inside one, you cannot tell whether "
        f"another is deeper. {GUESSES} random guesses typically reach an error of "
        f"{np.median(lucky):.0f}. An optimiser is a program that uses its earlier guesses to "
        "choose the next ones. SpadePSO is one, and this course builds it up.",
    )


def particle() -> CourseScene:
    problem, steps = get_problem(opening.PROBLEM), 100
    options = {"swarm_size": SEEDS, "max_evals": SEEDS * steps}
    alone = ladder.ALONE.start(problem, 1, options)
    alone.finish(problem.objective)
    found = (alone.state.pbest_values <= problem.goal).sum()
    runs = (ladder.ALONE.start(problem, seed, SHORT) for seed in count(1))
    recording = next(filter(_is_plain_to_see, (record_engine(problem, run) for run in runs)))
    scene = Scene(problem, recording, (0, 1))
    link = PageLink("Watch many particles with more pulls", "two_swarms", {"step": "pulls"})
    return CourseScene(
        "A swarm optimiser searches with moving points, called particles. A particle cannot see "
        "the landscape. It knows only where it is, how it last moved, and its own **best spot** so "
        "far. In each step, or **iteration**, two things move it. Momentum carries it on. Memory "
        "pulls it back towards its best spot, with a random strength.",
        [SceneView(run_figure(scene, ARROWS_AT, paint="lone", speed=1), [link])],
        task="Press Play, and watch the two coloured arrows add up to the move, in white.",
        finding=f"Alone, a particle ends up circling the first good spot that it finds. Of {SEEDS} "
        f"particles that each searched alone for {steps} iterations, {found} found the lowest "
        f"point. We say “found” when the error is {problem.tolerance:g} or less.",
    )


def _is_plain_to_see(recording: Recording) -> bool:
    """Whether the first particle opens with two long arrows, and no limit ever bends its moves."""
    inertia, memory, _ = (pulls[0] for pulls in recording[ARROWS_AT].pulls)
    before = recording[ARROWS_AT - 1]
    start, to_best = before.positions[0], before.pbest_positions[0] - before.positions[0]
    # Each coordinate has its own random strength, so memory seldom points straight at the spot.
    aimed = memory @ to_best > 0.98 * np.linalg.norm(memory) * np.linalg.norm(to_best)
    in_view = np.abs([start + inertia, start + memory]).max() < 4
    if not (aimed and in_view and abs(np.linalg.det([inertia, memory])) > 1.8):
        return False
    path = np.array([frame.positions[0] for frame in recording])
    sums = np.array([np.sum(frame.pulls, axis=0)[0] for frame in recording])
    lively = np.linalg.norm(sums[len(path) // 2 :], axis=1).mean() > 0.3
    return lively and np.abs(path).max() < 4.6 and np.allclose(np.diff(path, axis=0), sums[1:])


def crowd() -> CourseScene:
    problem = get_problem("schwefel")
    plain, spade = _in_a_wrong_pit(problem)
    plain_before, spade_before = _in_a_wrong_pit(get_problem(opening.PROBLEM)).mean(axis=1)
    seed = next(seed for seed in count(1) if plain[seed - 1])
    engine = ladder.PLAIN.start(problem, seed, opening.TEN)
    scene = Scene(problem, record_engine(problem, engine), (0, 1))
    link = Trial(opening.TEN, landscape=problem.name).link(opening.SEED, "Try SpadePSO here")
    return CourseScene(
        "Now ten particles share what they know. Each is also pulled towards the best spot that "
        "anyone has found (◇). This is plain particle swarm optimisation, or **PSO**. Luck plays a "
        "part in every run. A **seed** is a number that decides the luck, so that a run can be "
        "repeated. On this landscape, the deepest pit (×) is far from the other deep pits.",
        [SceneView(run_figure(scene, paint="crowd", outcome=True, autoplay=True), [link])],
        questions=[
            Prediction(
                f"We run it with {SEEDS} seeds. How many of the runs end in a wrong pit?",
                ("Under 10%", "10% to 50%", "Over 50%"),
                bisect((0.1, 0.5), plain.mean()),
                f"{percent(plain.mean())} do, like this one. Everyone rushes to the first good "
                "pit, and then nobody looks elsewhere. Such a run is trapped. SpadePSO is a PSO "
                "that tries to avoid this rush, and the next scenes show how.",
            )
        ],
        finding="It does not always help. On the landscape of the first scene, plain PSO ends in "
        f"a wrong pit in {percent(plain_before)} of the runs, and SpadePSO in "
        f"{percent(spade_before)}.",
        bars_title="Runs that end in a wrong pit, with 1,000 evaluations",
        bars=[
            share_bar("Plain PSO", plain.mean(), SEEDS),
            share_bar("SpadePSO", spade.mean(), SEEDS),
        ],
    )


def _in_a_wrong_pit(problem: Problem) -> Bools:
    """Whether each run ends there, with a row for plain PSO and one for SpadePSO."""
    rungs = ladder.PLAIN, ladder.RUNGS[-1]
    series = (
        SeedSeries(problem, partial(rung.start, problem, given=opening.TEN)) for rung in rungs
    )
    return ~best_pit(problem.name).holds(np.array([each.complete(SEEDS).points for each in series]))
