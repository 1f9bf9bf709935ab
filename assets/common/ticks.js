// Round numbers for an axis.

/**
 * At most about `most` round values from `low` to `high`, each with just enough digits.
 * @param {number} low
 * @param {number} high
 * @param {number} most
 * @returns {{value: number, text: string}[]}
 */
export function ticksOf(low, high, most) {
  const rough = (high - low) / Math.max(most, 1);
  if (!(rough > 0 && rough < Infinity)) return [];
  const decade = Math.floor(Math.log10(rough));
  const step = 10 ** decade * [1, 2, 5, 10].find((multiple) => multiple * 10 ** decade >= rough);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.min(Math.floor(high / step + 1e-9) - first + 1, 2 * most + 2);
  return Array.from({ length }, (_, index) => {
    const value = (first + index) * step;
    return { value, text: tickText(value, step) };
  });
}

/**
 * @param {number} value
 * @param {number} step Digits finer than this are left out.
 */
export function tickText(value, step) {
  if (Math.abs(value) < step / 2 || !value) return "0";
  const exponent = (size) => Math.floor(Math.log10(Math.abs(size)) + 1e-9);
  const digits = Math.min(Math.max(exponent(value) - exponent(step) + 1, 1), 17);
  const rounded = Number(value.toPrecision(digits));
  const plain = Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e5;
  return (plain ? `${rounded}` : rounded.toExponential()).replace("e+", "e").replaceAll("-", "−");
}
