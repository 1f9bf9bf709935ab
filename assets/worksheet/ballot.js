// The edits that a person can make to a vote. Each returns a new { sees, order }.

export function withLinkToggled({ sees, order }, i, j) {
  const seen = sees[i].includes(j)
    ? sees[i].filter((other) => other !== j)
    : [...sees[i], j].sort((a, b) => a - b);
  return { sees: sees.with(i, seen), order };
}

/** Swap the particles at this place in the order and the next. */
export function withSwap({ sees, order }, place) {
  return { sees, order: order.toSpliced(place, 2, order[place + 1], order[place]) };
}

/** The newcomer is the least fit, and sees itself and the particle before it. */
export function withOneMore({ sees, order }) {
  const n = order.length;
  return { sees: [...sees, [n - 1, n]], order: [...order, n] };
}

export function withOneFewer({ sees, order }) {
  const stays = (i) => i < order.length - 1;
  return { sees: sees.slice(0, -1).map((seen) => seen.filter(stays)), order: order.filter(stays) };
}
