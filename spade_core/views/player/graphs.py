"""The swarm's links as a graph: its layout and its statistics."""

from typing import Any

import numpy as np

from spade_core.base.arrays import Bools, Floats


def undirected(links: Bools) -> Bools:
    """Who is linked to whom in either direction, without self-links. Takes (..., n, n)."""
    return (links | links.swapaxes(-1, -2)) & ~np.eye(links.shape[-1], dtype=bool)


def to_networkx(links: Bools) -> Any:
    # Imported here so that the first picture does not wait for it.
    import networkx as nx

    return nx.from_numpy_array(undirected(links), edge_attr=None)


def spring_layout(links: Bools) -> Floats:
    """Node places in [-1, 1]^2 that follow from the links alone."""
    import networkx as nx

    graph = to_networkx(links)
    # A hub tied faintly to every node keeps separate components from drifting apart.
    nodes = list(graph)
    start = nx.circular_layout(graph) | {"hub": (0.0, 0.0)}
    graph.add_weighted_edges_from(("hub", node, 0.2) for node in nodes)
    places = nx.spring_layout(graph, k=2.2 / len(nodes) ** 0.5, pos=start, iterations=100, seed=0)
    layout = np.array([places[node] for node in nodes], dtype=np.float64)
    low, high = layout.min(axis=0), layout.max(axis=0)
    return (2 * layout - low - high) / (high - low)


def statistics(links: Bools) -> Floats:
    """Clustering, mean path length and components of each graph in a stack, (frames, 3).

    They are networkx's measures, taken on all frames at once because one graph at a time could not
    keep up with playback. Paths are averaged over the pairs that have one; with none, it is NaN.
    """
    linked = undirected(links)
    n = linked.shape[-1]
    weights = linked.astype(np.float32)
    degrees = linked.sum(axis=-1)
    closed_walks = (weights @ weights * weights).sum(axis=-1)
    clustering = (closed_walks / np.maximum(degrees * (degrees - 1), 1)).mean(axis=-1)

    # Floyd and Warshall, with n hops standing for no path.
    hops = np.where(linked, 1, n).astype(np.min_scalar_type(2 * n))
    hops[:, range(n), range(n)] = 0
    for via in range(n):
        np.minimum(hops, hops[:, :, via, None] + hops[:, None, via, :], out=hops)
    reachable = hops < n
    pairs = reachable.sum(axis=(1, 2)) - n
    path_length = (hops * reachable).sum(axis=(1, 2)) / np.where(pairs, pairs, np.nan)
    components = (reachable.argmax(axis=-1) == np.arange(n)).sum(axis=-1)
    return np.column_stack([clustering, path_length, components])
