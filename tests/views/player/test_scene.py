import json

import networkx as nx
import numpy as np
import pytest

import spade_core as sc
from spade_core.optimisers.minimize.typed_problem import TypedProblem
from spade_core.optimisers.replay.recording import Recording
from spade_core.optimisers.spadepso.vote import DEAD_HEAT, OUTRIGHT, OVERRULED, TIE_BROKEN
from spade_core.reading.formulas import parsing, ranges
from spade_core.ui.your_problem import formula_form
from spade_core.views.player import graphs, tiles, viewports
from spade_core.views.player.formula_scene import FormulaScene
from spade_core.views.player.packet import pack
from spade_core.views.player.scene import Scene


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


def test_late_in_a_run_the_view_stops_where_the_pit_can_be_seen_and_has_its_own_landscape():
    window = scene_of("rastrigin").window(6)
    frames = window["frames"]
    assert frames["coreView"][:, 2] == pytest.approx(5.12 / viewports.DEEPEST_ZOOM)
    for view in map(viewports.Viewport._make, frames["coreView"]):
        assert view.holds(viewports.Viewport(0, 0, 0.1))
        assert any(tile["view"].holds(view) and tile["view"].half < 1 for tile in window["tiles"])
    whole_swarm = np.abs(frames["positions"] - frames["swarmView"][:, None, :2]).max(axis=(1, 2))
    assert (whole_swarm <= frames["swarmView"][:, 2]).all()


@pytest.mark.parametrize("dimension", [2, 10])
@pytest.mark.parametrize(("index", "t"), [(0, 0), (0, 2), (1, 64), (1, 127)])
def test_a_sketch_is_one_iteration_of_its_window_with_its_trail(dimension, index, t):
    scene = scene_of("rastrigin", dimension, max_evals=6_000)
    whole, sketch = scene.window(index), scene.window(index, only=t)
    assert (whole["only"], sketch["only"], sketch["first"]) == (None, t, max(t - 4, 0))
    part = slice(sketch["first"] - whole["first"], t + 1 - whole["first"])
    for name, frames in whole["frames"].items():
        np.testing.assert_array_equal(sketch["frames"][name], frames[part], err_msg=name)


@pytest.mark.parametrize("name", ["schwefel", "shifted-rastrigin", "cec2014/f10"])
def test_following_the_core_never_leaves_the_box(name):
    scene = scene_of(name, swarm_size=10, max_evals=1_200)
    assert scene.whole.half == scene.problem.bounds[0, 1]
    followed = np.concatenate([scene.window(i)["frames"]["coreView"] for i in (0, 1)])
    assert followed[:, 2].min() < scene.whole.half / 2
    assert (np.abs(followed[:, :2]).max(axis=1) + followed[:, 2] <= scene.whole.half + 1e-9).all()


def test_early_in_a_run_the_view_is_the_box_unless_particles_fly_out_of_it():
    inside, flying = scene_of("rastrigin"), scene_of("rastrigin", boundary="skip")
    assert (inside.window(0)["frames"]["swarmView"][:16] == inside.whole).all()
    assert (flying.window(0)["frames"]["swarmView"][:16, 2] > flying.whole.half).all()


def test_a_tile_is_lowest_at_the_optimum_and_flat_on_a_plain():
    needle = sc.get_problem("needle")
    scene = Scene(needle, sc.record(needle, rng=1, max_evals=40), (0, 1))
    hole, plain = scene.tiles(
        [viewports.Viewport(2.8, 1.7, 2.0), viewports.Viewport(-3, -3, 1)], fine=True
    )
    assert np.unravel_index(hole["heights"].argmin(), (224, 224)) in [(111, 56), (112, 56)]
    assert hole["levels"][[0, -1]].tolist() == [0, 1]
    assert np.ptp(plain["heights"]) == 0


def test_the_colour_bars_levels_are_the_values_at_their_heights():
    scene = scene_of("rosenbrock", max_evals=40)
    tile = scene.overview()["tile"]
    values = scene.problem(tiles.grid(tile["view"], 224))
    heights = tile["heights"].ravel() / tiles.TOP
    for share, level in zip(np.linspace(0, 1, 9)[1:-1], tile["levels"][1:-1], strict=True):
        assert values[np.abs(heights - share).argmin()] == pytest.approx(level, rel=0.01)


def test_a_slice_goes_through_the_best_point_along_the_chosen_coordinates():
    scene = scene_of("cec2014/f1", 10, (6, 2), max_evals=2_000)
    frame = scene.recording[30]
    ((tile,),) = scene.close_ups(scene.whole, 30)
    points = np.tile(frame.pbest_positions[frame.pbest_values.argmin()], (176**2, 1))
    points[:, [6, 2]] = tiles.grid(scene.whole, 176)
    errors = scene.problem(points) - 100
    assert tile["iteration"] == 30
    assert tile["levels"][[0, -1]] == pytest.approx([errors.min(), errors.max()])
    assert tile["heights"].argmax() == errors.argmax()


def formula_scene(text, bounds, axes=(0, 1), **more):
    objective = TypedProblem(parsing.formula(text), ranges.split(bounds), **more)
    return FormulaScene(objective, Recording.of(objective.task(rng=1, max_evals=400)), axes)


def test_one_variable_is_a_curve_of_its_own_values_with_poles_cut_off():
    tile = formula_scene("3 - x^2", "-2:2", maximise=True).overview()["tile"]
    x = np.linspace(-2, 2, tile["heights"].size)
    assert tile["heights"][0] / tiles.TOP == pytest.approx(1 - x**2 / 4, abs=1e-4)
    assert tile["levels"][[0, -1]] == pytest.approx([-1, 3])
    assert formula_scene("1/x^2", "-1:1.001").overview()["tile"]["levels"][-1] < 1e4


def test_any_box_fills_the_picture():
    scene = formula_scene("x + y", "0:3,0:4")
    assert np.ptp(scene.box, axis=0) == pytest.approx([2 * scene.whole.half] * 2)


@pytest.mark.parametrize(
    ("bounds", "corner"), [("0:3,0:4", [3, 4]), ("0:1,0:1234", [1, 1234 / 1200])]
)
def test_a_stored_zoom_in_rounded_units_opens_on_the_same_place(bounds, corner):
    scene = formula_scene("x + y", bounds)
    view = formula_form.unrounded({"zoom": [*corner, 0.5]}, scene)
    assert view["zoom"] == pytest.approx([*scene.box[1], 0.5])


def test_projections():
    chosen = scene_of("sphere", 5, (4, 1), max_evals=800)
    assert np.array_equal(
        chosen.window(0)["frames"]["positions"][7], chosen.recording[7].positions[:, [4, 1]]
    )
    principal = Scene(chosen.problem, chosen.recording, None).projection
    sample = chosen.recording.sample_positions()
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
