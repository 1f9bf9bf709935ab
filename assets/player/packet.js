// Reads what spade_core/views/player/packet.py writes.

const ARRAYS = {
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
};

function bits(buffer, shape) {
  const packed = new Uint8Array(buffer);
  const flags = new Uint8Array(shape.reduce((size, side) => size * side));
  for (let i = 0; i < flags.length; i++) flags[i] = (packed[i >> 3] >> (7 - (i & 7))) & 1;
  return flags;
}

/** Arrays come back flat, with a `shape`. */
export function unpack(bytes) {
  const bodyStart = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  const header = new TextDecoder().decode(bytes.subarray(4, bodyStart));
  return JSON.parse(header, (_, value) => {
    if (!value?.$array) return value;
    // A copy, because the offset is not aligned.
    const { buffer } = bytes.slice(bodyStart + value.start, bodyStart + value.stop);
    const { $array: type, shape } = value;
    return Object.assign(type === "bool" ? bits(buffer, shape) : new ARRAYS[type](buffer), {
      shape,
    });
  });
}

/** The bytes that `as_text` in spade_core/views/player/clips.py has written. */
export async function unzipped(base64) {
  const text = atob(base64);
  const zipped = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  const stream = new Blob([zipped]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** One entry along an array's first axis. */
export function row(array, index) {
  if (array.shape.length === 1) return array[index];
  const size = array.length / array.shape[0];
  return array.subarray(index * size, (index + 1) * size);
}

/** Point i of a flat array of x, y pairs. */
export const point = (array, i) => [array[2 * i], array[2 * i + 1]];
