"""The small runs that the Explorer opens on, and that the course teaches with."""

PROBLEM = "shifted-rastrigin"
TEN = {"swarm_size": 10, "k0": 2, "vk": 2, "n_exp": 2, "max_evals": 1_000}
EIGHT = TEN | {"swarm_size": 8, "max_evals": 1_600}
# The seed was chosen for this iteration, in which the surprise overrules a majority in favour of
# the best particle.
SEED, ITERATION = 108, 21
# The options that are always in view, and whose effects the Explorer draws.
SLIDERS = ("k0", "vk", "n_exp")
