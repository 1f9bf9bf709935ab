"""Your problem: my formula, my data."""

from spade_core.ui.shared.controls import Controls
from spade_core.ui.your_problem import problem_kinds

controls = Controls("your_problem")
problem_kinds.show(controls)
controls.write_link("problem")
controls.announce_rejected(*problem_kinds.PARAMETERS)
