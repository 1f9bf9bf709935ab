"""zlib's CRC-32, for kernels. It takes eight bytes at a time, from eight tables."""

import zlib

import numpy as np

from spade_core.base.arrays import Floats
from spade_core.base.compiled.jit import helper

ALL = 0xFFFFFFFF
# Row i holds what each byte adds when 7 - i more follow it.
TABLES = np.array(
    [
        [zlib.crc32(bytes([byte]) + bytes(7 - i), ALL) ^ ALL for byte in range(256)]
        for i in range(8)
    ],
    np.uint32,
)


@helper
def crc32(floats: Floats, start: int) -> int:
    """The checksum that `zlib.crc32(floats, start)` gives on a little-endian processor."""
    crc = start ^ ALL
    for bits in floats.view(np.int64):
        word, crc = bits ^ crc, 0
        for i in range(8):
            crc ^= TABLES[i, (word >> 8 * i) & 0xFF]
    return crc ^ ALL
