import json

import networkx as nx
import numpy as np
import pytest

import spade_core as sc
from spade_core.figures import graphs, views
from spade_core.figures.packet import pack
from spade_core.figures.scene import Scene
from spade_core.swarm.vote import DEAD_HEAT, OUTRIGHT, OVERRULED, TIE_BROKEN


def scene_of(name, dimension=2, axes=(0, 1), **options):
    problem = sc.get_problem(name, dimension)
    return Scene(problem, sc.record(problem, rng=1, **options), axes)


@pytest.mark.parametrize(("n", "density"), [(4, 0.3), (8, 1.0), (40, 0.03), (40, 0.2), (140, 0.01)])
def test_graph_statistics_are_those_of_networkx(n, density):
    stack = np.random.default_rng(n).random((4, n, n)) < density
    stack[:, 0, 1] = True
    for links, measured in zip(stack, graphs.statistics(stack), strict=True):
        graph = graphs.to_networkx(links)
        paths = [
            d for _, row in nx.all_pairs_shortest_path_length(graph) for d in row.values() if d
        ]
        expected = (
            nx.average_clustering(graph),
            np.mean(paths),
            nx.number_connected_components(graph),
        )
        assert measured == pytest.approx(expected)


def test_a_graph_with_no_links_has_no_paths_but_a_layout():
    alone = np.eye(5, dtype=bool)
    assert graphs.statistics(alone[None])[0] == pytest.approx([0, np.nan, 5], nan_ok=True)
    assert np.abs(graphs.spring_layout(alone)).max() == pytest.approx(1)


def test_the_layout_keeps_linked_particles_together():
    cliques = np.equal.outer(np.arange(12) % 2, np.arange(12) % 2)
    places = graphs.spring_layout(cliques)
    gaps = np.linalg.norm(places[:, None] - places, axis=-1)
    assert gaps[cliques].mean() < gaps[~cliques].mean() / 1.5


def test_late_in_a_run_the_view_is_on_the_swarm_and_has_its_own_landscape():
    window = scene_of("rastrigin").window(6)
    frames, sampled = window["frames"], {tile["view"][:2] for tile in window["tiles"]}
    offsets = frames["positions"] - frames["coreView"][:, None, :2]
    reach = np.abs(offsets).max(axis=-1) / frames["coreView"][:, None, 2]
    assert frames["coreView"][:, 2].max() < 1e-6
    assert np.median(((reach > 0.03) & (reach < 1)).sum(axis=1)) >= 10
    assert {(x, y) for x, y, _ in frames["coreView"].tolist()} <= sampled
    whole_swarm = np.abs(frames["positions"] - frames["swarmView"][:, None, :2]).max(axis=(1, 2))
    assert (whole_swarm <= frames["swarmView"][:, 2]).all()


def test_early_in_a_run_the_view_is_the_box_unless_particles_fly_out_of_it():
    inside, flying = scene_of("rastrigin"), scene_of("rastrigin", boundary="skip")
    assert (inside.window(0)["frames"]["swarmView"][:16] == inside.whole).all()
    assert (flying.window(0)["frames"]["swarmView"][:16, 2] > flying.whole.half).all()


def test_a_tile_is_lowest_at_the_optimum_and_flat_on_a_plain():
    needle = sc.get_problem("needle")
    scene = Scene(needle, sc.record(needle, rng=1, max_evals=40), (0, 1))
    ranks = scene.tile(views.View(2.8, 1.7, 2.0), side=101)["ranks"]
    assert np.unravel_index(ranks.argmin(), ranks.shape) == (50, 25)
    assert np.ptp(scene.tile(views.View(-3, -3, 1), side=20)["ranks"]) == 0


def test_projections():
    chosen = scene_of("sphere", 5, (4, 1), max_evals=800)
    assert np.array_equal(
        chosen.window(0)["frames"]["positions"][7], chosen.recording[7].positions[:, [4, 1]]
    )
    principal = Scene(chosen.problem, chosen.recording, None).projection
    sample = chosen.recording._sample_positions()
    assert principal.basis.T @ principal.basis == pytest.approx(np.eye(2))
    assert principal(sample)[:, 0].var() > sample.var(axis=0).max()


def test_the_overview_classifies_every_vote():
    scene = scene_of("rastrigin", swarm_size=8, vk=2, n_exp=2, max_evals=4_000)
    overview = scene.overview()
    assert set(overview["verdicts"]) == {OUTRIGHT, TIE_BROKEN, DEAD_HEAT, OVERRULED}
    for t, frame in enumerate(scene.recording):
        votes, theta, winner = frame.vote.votes, frame.vote.theta, frame.vote.winner
        if votes[winner] < votes.max():
            expected = OVERRULED
        elif (votes == votes.max()).sum() == 1:
            expected = OUTRIGHT
        else:
            expected = DEAD_HEAT if (theta > theta[winner] - 1e-12).sum() > 1 else TIE_BROKEN
        assert overview["verdicts"][t] == expected
        assert overview["sbestDiffers"][t] == (winner != frame.pbest_values.argmin())


def test_a_packet_carries_arrays_beside_json():
    packet = pack({"name": "x", "deep": [np.array([[1.5, np.nan]])]})
    body = 4 + int.from_bytes(packet[:4], "little")
    place = {"$array": "float64", "shape": [1, 2], "start": 0, "stop": 16}
    assert json.loads(packet[4:body]) == {"name": "x", "deep": [place]}
    assert np.frombuffer(packet[body:]) == pytest.approx([1.5, np.nan], nan_ok=True)
