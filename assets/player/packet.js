// Reads what spade_core/figures/packet.py writes.

const ARRAYS = {
  bool: Uint8Array,
  uint8: Uint8Array,
  uint16: Uint16Array,
  int32: Int32Array,
  float64: Float64Array,
};

/** Arrays come back flat, with a `shape`. */
export function unpack(bytes) {
  const bodyStart = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  const header = new TextDecoder().decode(bytes.subarray(4, bodyStart));
  return JSON.parse(header, (_, value) => {
    if (!value?.$array) return value;
    // A copy, because the offset is not aligned.
    const { buffer } = bytes.slice(bodyStart + value.start, bodyStart + value.stop);
    return Object.assign(new ARRAYS[value.$array](buffer), { shape: value.shape });
  });
}

/** One entry along an array's first axis. */
export function row(array, index) {
  if (array.shape.length === 1) return array[index];
  const size = array.length / array.shape[0];
  return array.subarray(index * size, (index + 1) * size);
}

/** Point i of a flat array of x, y pairs. */
export const point = (array, i) => [array[2 * i], array[2 * i + 1]];
