"""Packs nested data with arrays into the bytes that assets/player/packet.js reads.

The layout is a 4-byte length, that much JSON, then the arrays. JSON alone is five times larger and
cannot hold NaN.
"""

import json
from typing import Any

import numpy as np


def pack(content: dict[str, Any]) -> bytes:
    body = bytearray()

    def place(array: np.ndarray) -> dict[str, Any]:
        # JavaScript has no plain 64-bit integer array, and no count here needs one.
        dtype = np.dtype("<i4") if array.dtype == np.int64 else array.dtype.newbyteorder("<")
        start = len(body)
        body.extend(array.astype(dtype, copy=False).tobytes())
        return {"$array": dtype.name, "shape": array.shape, "start": start, "stop": len(body)}

    header = json.dumps(content, default=place, allow_nan=False).encode()
    return len(header).to_bytes(4, "little") + header + body
