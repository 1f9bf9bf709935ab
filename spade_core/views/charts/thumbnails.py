"""A small picture of each landscape, in the player's colours."""

import io
from base64 import b64encode
from collections.abc import Callable

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.problems import dug, get_problem
from spade_core.views.charts import PALETTE
from spade_core.views.player import tiles, viewports

SIDE, SHADES = 96, 32


def thumbnail(name: str) -> str:
    """A landscape as the data URL of a PNG."""
    if dug.is_dug(name):
        return _picture(dug.heights(name), dug.BOUNDS)
    problem = get_problem(name, 2)
    return _picture(problem, problem.bounds)


def _picture(ground: Callable[[Floats], Floats], bounds: Floats) -> str:
    from PIL import Image

    whole = viewports.around(bounds.T)
    values = ground(tiles.grid(whole, SIDE)).reshape(SIDE, SIDE)
    heights = tiles.surface(whole, values)["heights"][::-1] / tiles.TOP
    ramp = np.array([list(bytes.fromhex(colour[1:])) for colour in PALETTE["ramp"]])
    stops, shades = np.linspace(0, 1, len(ramp)), np.linspace(0, 1, SHADES)
    image = Image.fromarray((heights * (SHADES - 1)).round().astype(np.uint8))
    colours = np.column_stack([np.interp(shades, stops, channel) for channel in ramp.T])
    image.putpalette(colours.astype(np.uint8).tobytes())
    image.save(file := io.BytesIO(), "PNG")
    return f"data:image/png;base64,{b64encode(file.getvalue()).decode()}"
