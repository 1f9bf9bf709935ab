"""Names for the array types that the package passes around."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Bytes = NDArray[np.uint8]
# One number or an array of them, for a formula that serves both.
Real = TypeVar("Real", float, Floats)
