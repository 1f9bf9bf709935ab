"""Packs nested data with arrays into the bytes that assets/player/packet.js reads.

The layout is a 4-byte length, that much JSON, then the arrays, with booleans as bits. JSON alone
would be several times larger and cannot hold NaN.
"""

import json
from typing import Any

import numpy as np


def pack(content: dict[str, Any]) -> bytes:
    body = bytearray()
    # An array that occurs twice, as a landscape under several runs does, is stored once.
    starts: dict[bytes, int] = {}

    def place(array: np.ndarray) -> dict[str, Any]:
        dtype = array.dtype
        if dtype.kind == "i":
            dtype = np.min_scalar_type(array.max())  # every integer here is a count or an index
        little_endian = array.astype(dtype.newbyteorder("<"), copy=False)
        raw = (np.packbits(array) if dtype.kind == "b" else little_endian).tobytes()
        if (start := starts.setdefault(raw, len(body))) == len(body):
            body.extend(raw)
        return {
            "$array": dtype.name,
            "shape": array.shape,
            "start": start,
            "stop": start + len(raw),
        }

    header = json.dumps(content, default=place, allow_nan=False).encode()
    return len(header).to_bytes(4, "little") + header + body
