// Numbers that know where they come from, and sums that are printed so that they add up.

/**
 * @typedef {object} Figure A number of the run. The engine computed it, and its sum only shows how.
 * @property {string} name
 * @property {number} value
 * @property {string} [tag] Tells it from the like terms of a long sum.
 * @property {boolean} [marked] Whether it stands out in a list.
 * @property {() => Origin} [origin] Without one, it is plain.
 *
 * @typedef {object} Origin
 * @property {string} [words]
 * @property {Sum} [sum]
 * @property {Figure[]} [figures] Other numbers that the words speak of.
 * @property {{words: string, t: number, phase: number, particle: number}} [earlier] Where it was made.
 *
 * @typedef {object} Sum Its `figures` stand between its `signs`.
 * @property {readonly string[]} signs
 * @property {Figure[]} figures
 * @property {(...values: number[]) => number} compute What a calculator would make of it.
 */

export const USUAL_DIGITS = 3;
const MOST_DIGITS = 17;
// Terms may have so many digits more than their result before they count as long.
const SPARE_DIGITS = 2;

/**
 * @param {string} name
 * @param {number} value
 * @param {() => Origin} [origin]
 * @returns {Figure}
 */
export const figure = (name, value, origin) => ({ name, value, origin });

/**
 * A number that nothing made, such as a setting or a random draw.
 * @param {string} name
 * @param {number} value
 * @param {string} words
 */
export const given = (name, value, words) => figure(name, value, () => ({ words }));

/**
 * A tag for a template, as in sumOf((a, b) => a * b)`${a} × ${b}`.
 * @param {Sum["compute"]} compute
 * @returns {(signs: readonly string[], ...terms: (Figure | number)[]) => Sum}
 */
export const sumOf =
  (compute) =>
  (signs, ...terms) => ({
    signs,
    figures: terms.map((term) => (typeof term === "number" ? figure("", term) : term)),
    compute,
  });

/**
 * Many terms with one sign between them.
 * @param {Sum["compute"]} compute
 * @param {Figure[]} figures
 * @param {string} sign
 * @param {string[]} [around] What stands before the first and after the last.
 * @returns {Sum}
 */
export const seriesOf = (compute, figures, sign, [before, after] = ["", ""]) => ({
  signs: [...figures.map((_, i) => (i ? ` ${sign} ` : before)), after],
  figures,
  compute,
});

/** @param {number[]} values */
export const added = (...values) => values.reduce((total, value) => total + value, 0);

/**
 * A value to so many digits. A count is never rounded.
 * @param {number} value
 * @param {number} digits
 */
const roundedTo = (value, digits) =>
  Number.isSafeInteger(value) ? value : Number(value.toPrecision(digits));

/**
 * A number as it would be typed: with no zeros at its end, and no commas.
 * @param {number} value
 * @param {number} [digits]
 */
export function printed(value, digits = USUAL_DIGITS) {
  const rounded = roundedTo(value, digits);
  const plain = !rounded || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e9);
  return (plain ? `${rounded}` : rounded.toExponential()).replace("e+", "e").replaceAll("-", "−");
}

/**
 * The fewest digits for each term with which a calculator gives the result as it is printed.
 * @param {Sum} sum
 * @param {number} result
 * @param {number} digits Of the result.
 * @param {number[]} [least] For each term.
 * @returns {number[] | null} Null if none do, as when the terms were stored with few digits.
 */
export function digitsFor(
  { figures, compute },
  result,
  digits,
  least = figures.map(() => USUAL_DIGITS),
) {
  const addsUp = (/** @type {number[]} */ each) => {
    const computed = compute(...figures.map(({ value }, i) => roundedTo(value, each[i])));
    const shown = roundedTo(result, digits);
    return Number(computed.toPrecision(Number.isSafeInteger(result) ? 15 : digits)) === shown;
  };
  const raisedTo = (/** @type {number} */ most) => least.map((some) => Math.max(some, most));
  let most = USUAL_DIGITS;
  while (!addsUp(raisedTo(most))) if (++most > MOST_DIGITS) return null;
  const each = raisedTo(most);
  each.forEach((_, i) => {
    while (each[i] > least[i] && addsUp(each.with(i, each[i] - 1))) each[i]--;
  });
  return each;
}

/**
 * Digits for a chain of sums, in which a figure is printed alike wherever its name occurs.
 * A result that is nearly halfway between two roundings needs long terms, so it is given a choice.
 * @param {Figure[]} lines
 * @param {string} result The name of one of them.
 * @param {number[]} choices Of its digits, with the preferred first.
 * @returns {(shown: Figure) => number}
 */
export function digitsAlong(lines, result, choices) {
  const most = (/** @type {Record<string, number>} */ digits) =>
    Math.max(choices[0] + SPARE_DIGITS, ...Object.values(digits));
  const [best] = choices
    .map((digits) => agreeing(lines, { [result]: digits }))
    .sort((a, b) => most(a) - most(b));
  return ({ name }) => best[name] ?? USUAL_DIGITS;
}

/**
 * Adds digits until every line adds up.
 * @param {Figure[]} lines
 * @param {Record<string, number>} least
 */
function agreeing(lines, least) {
  const digits = { ...least };
  const digitsOf = (/** @type {Figure} */ { name }) => digits[name] ?? USUAL_DIGITS;
  for (let before = ""; before !== JSON.stringify(digits);) {
    before = JSON.stringify(digits);
    for (const line of lines.toReversed()) {
      const { sum } = line.origin();
      const each = sum && digitsFor(sum, line.value, digitsOf(line), sum.figures.map(digitsOf));
      each?.forEach(
        (needed, i) => (digits[sum.figures[i].name] = Math.max(needed, digitsOf(sum.figures[i]))),
      );
    }
  }
  return digits;
}
