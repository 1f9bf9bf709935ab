"""The small-world graphs that inspired the topology, and the swarm's real graph among them."""

from typing import NamedTuple

import numpy as np

from spade_core.base.arrays import Bools, Floats
from spade_core.base.sharing.cache import Reach, shared
from spade_core.optimisers.minimize.task import Task
from spade_core.optimisers.replay.recording import Recording
from spade_core.problems import get_problem
from spade_core.views import charts
from spade_core.views.charts import networks
from spade_core.views.player import graphs

N, ITERATIONS = 40, 500
CHANCES = (0.0, 0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.75, 1.0)
MODELS = {"Watts–Strogatz": "watts_strogatz_graph", "Newman–Watts": "newman_watts_strogatz_graph"}
# Each point of a model's curve is the mean of so many graphs.
SAMPLES = 5


class Measures(NamedTuple):
    clustering: float
    path: float
    components: float

    @classmethod
    def of(cls, links: Bools) -> "Measures":
        return cls(*graphs.statistics(links[None])[0].tolist())

    def __str__(self) -> str:
        return f"clustering {self.clustering:.2f} · path {self.path:.2f}"


@shared()
def swarm_links(dimension: int) -> Bools:
    """Who is linked to whom in each iteration of a run with the paper's settings."""
    task = Task(get_problem("rastrigin", dimension), rng=1, max_evals=N * ITERATIONS)
    frames = Recording.of(task)
    return graphs.undirected(np.array([f.neighbour_links | f.expert_links for f in frames]))


def matching_degree(links: Bools) -> int:
    """The even degree, as a ring's must be, that is nearest to a graph's mean degree."""
    return max(2, 2 * round(links.sum() / N / 2))


def model_links(model: str, degree: int, chance: float, seed: int = 0) -> Bools:
    import networkx as nx

    graph = getattr(nx, MODELS[model])(N, degree, chance, seed=seed)
    return nx.to_numpy_array(graph, nodelist=range(N), dtype=bool, weight=None)


@shared()
def model_curve(model: str, degree: int) -> Floats:
    """Clustering and path length at each of the chances."""
    stack = [model_links(model, degree, p, seed) for p in CHANCES for seed in range(SAMPLES)]
    return graphs.statistics(np.array(stack))[:, :2].reshape(-1, SAMPLES, 2).mean(axis=1)


@shared(Reach.THIS_PROCESS)
def panels(dimension: int, t: int, chance: float) -> list[networks.Panel]:
    degree = matching_degree(swarm := swarm_links(dimension)[t])
    ring = model_links("Watts–Strogatz", degree, 0)
    shown = {"Ring": ring} | {model: model_links(model, degree, chance) for model in MODELS}
    # On a plain circle, the links between near nodes would lie on top of each other.
    zigzag = networks.ring(N) * np.resize([1, 0.76], N)[:, None]
    models = [
        _panel(name, links, zigzag, links & ring, links & ~ring) for name, links in shown.items()
    ]
    return [*models, _panel("The swarm", swarm, graphs.spring_layout(swarm), swarm, None)]


def _panel(
    title: str, links: Bools, places: Floats, solid: Bools, dashed: Bools | None
) -> networks.Panel:
    shortcuts = None if dashed is None else np.triu(dashed)
    caption = str(Measures.of(links))
    return networks.panel(title, places, np.triu(solid), shortcuts, crowd=True, caption=caption)


def chart(dimension: int, t: int, chance: float) -> charts.Chart:
    run = swarm_links(dimension)
    degree, now = matching_degree(run[t]), Measures.of(run[t])
    clustering, path, _ = graphs.statistics(run[::5]).T
    traces = [
        charts.marks(path, clustering, "the swarm over its run", "exploiter", size=5, opacity=0.4)
    ]
    for model, colour, dash in zip(MODELS, ("ink", "expert"), ("solid", "dash"), strict=True):
        ys, xs = model_curve(model, degree).T
        chosen = [CHANCES.index(chance)]
        traces.append(charts.line(xs, ys, model, colour, dash=dash))
        traces.append(charts.marks(xs[chosen], ys[chosen], "", colour, size=11, symbol="square"))
    traces.append(charts.marks([now.path], [now.clustering], "the swarm now", "sbest", size=14))
    ring, *_, random = model_curve("Watts–Strogatz", degree)
    return charts.chart(
        f"Graphs with {N} nodes and degree {degree}",
        traces,
        charts.axis("mean path length"),
        charts.axis("clustering", range=[0, 0.85]),
        height=360,
        annotations=[
            charts.note(ring[1], ring[0], "ring", yshift=13),
            charts.note(random[1], random[0], "random", xshift=32),
        ],
    )


def verdict(swarm: Bools) -> str:
    """Whether the swarm is a small world: clustered like a ring, with a random graph's paths."""
    now = Measures.of(swarm)
    if now.components > 1:
        return (
            f"Here the swarm is in {now.components:.0f} separate pieces, so it is not a small "
            "world. Its path length counts only the pairs that are connected."
        )
    ring, *_, random = model_curve("Watts–Strogatz", matching_degree(swarm))
    clustered, far = np.abs(now[:2] - ring) < np.abs(now[:2] - random)
    return (
        f"Here the swarm's clustering is nearer to {'the ring' if clustered else 'a random graph'}"
        f"'s. Its path length is nearer to {'the ring' if far else 'a random graph'}'s. "
        f"So it is {'a small world' if clustered and not far else 'not a small world'}."
    )
