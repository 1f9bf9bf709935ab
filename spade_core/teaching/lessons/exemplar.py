"""Which pbest each coordinate of an exemplar comes from."""

import numpy as np

from spade_core.base.arrays import Floats, Ints
from spade_core.base.sharing.cache import Reach, shared
from spade_core.optimisers.minimize.task import Task
from spade_core.optimisers.replay.frame import Frame
from spade_core.optimisers.replay.recording import Recording
from spade_core.optimisers.spadepso.exemplars import learning_probabilities
from spade_core.problems import get_problem
from spade_core.views import charts

N, DIMENSION, EXPLORERS = 8, 12, 3


@shared(Reach.THIS_PROCESS)
def start(seed: int, n: int = N, dimension: int = DIMENSION) -> Frame:
    """Iteration 0, in which every particle draws an exemplar."""
    task = Task(get_problem("rastrigin", dimension), rng=seed, swarm_size=n, max_evals=n)
    return Recording.of(task)[0]


def chance(i: int) -> float:
    """The chance that particle i borrows any one coordinate."""
    return learning_probabilities(N)[i]


def sources(frame: Frame, i: int) -> Ints:
    """Whose pbest each coordinate comes from. At the start no two share a value, so it shows."""
    return (frame.pbest_positions == frame.exemplars[i]).argmax(axis=0)


def chart(frame: Frame, i: int, assembled: int) -> charts.Chart:
    """The pbests as rows, above the first coordinates of particle i's exemplar."""
    columns = np.arange(assembled)
    taken = sources(frame, i)[:assembled]
    numbers: Floats = np.vstack([frame.pbest_positions, np.full((2, DIMENSION), np.nan)])
    numbers[-1, columns] = frame.exemplars[i, columns]
    # 0 for unused, 1 for the particle's own, and 2 for borrowed.
    kinds = np.where(np.isnan(numbers), np.nan, 0)
    kinds[taken, columns] = kinds[-1, columns] = 1 + (taken != i)
    tints = [charts.tint(colour, 0.45) for colour in ("rule", "faint", "sbest")]
    names = [f"{'▲' if row < EXPLORERS else '●'} pbest {row + 1}" for row in range(N)]
    names[i] = f"<b>{names[i]}</b>"
    table = {
        "type": "heatmap",
        "x": [f"x{j + 1}" for j in range(DIMENSION)],
        "y": [*names, " ", "<b>exemplar</b>"],
        "z": charts.plain(kinds),
        "text": [["" if np.isnan(x) else f"{x:.1f}" for x in row] for row in numbers],
        "texttemplate": "%{text}",
        "textfont": {"color": charts.COLOURS["ink"], "size": 12},
        "colorscale": [[level / 2, tint] for level, tint in enumerate(tints)],
        **{"zmin": 0, "zmax": 2, "xgap": 2, "ygap": 2, "showscale": False, "hoverinfo": "skip"},
    }
    return charts.chart(
        f"Particle {i + 1}'s exemplar: grey is its own, pink is borrowed",
        [table],
        charts.axis(showgrid=False),
        charts.axis(showgrid=False, autorange="reversed"),
    )
