"""Named settings for a run. Whatever option one leaves out is the paper's."""

from spade_core.teaching.lessons import opening
from spade_core.ui.shared.run.settings import Settings

PRESETS: dict[str, Settings] = {
    "Use ten particles": {"dimension": 2, **opening.TEN},
    "Use the paper's 40 particles": {},
    "Eight particles": {"dimension": 2, **opening.EIGHT},
    "Everyone sees everyone": {"k0": 40, "vk": 0},
    "No experts": {"n_exp": 0},
    "Follow gbest (HCLPSO)": {"guide": "gbest"},
    "A paper run: F4 in 30-D": {"problem": "cec2014/f4", "dimension": 30},
}
