// The arithmetic behind a proof, done again here from the model and the certificate.

/** A sum this small beside its terms is rounding. */
const ROUNDING = 1e-9;

const cleaned = (sum, size) => (Math.abs(sum) <= ROUNDING * size ? 0 : sum);

export function total(parts) {
  let [sum, size] = [0, 0];
  for (const part of parts) [sum, size] = [sum + part, size + Math.abs(part)];
  return cleaned(sum, size);
}

export const evaluate = (terms, point) => total(terms.map(([name, a]) => a * point.get(name)));

/**
 * Give each row its weight, and take the side of it that points the way of the sum: `direction`
 * is 1 for "at most" and -1 for "at least". A weight on an open side is within the service's
 * tolerance of zero, and is left out.
 */
export function weigh(rows, weights, direction) {
  return rows.flatMap((row) => {
    const weight = weights.get(row.name) ?? 0;
    const isUpper = weight * direction > 0;
    const side = isUpper ? row.upper : row.lower;
    if (weight === 0 || !Number.isFinite(side)) return [];
    return { row, weight, side, relation: row.lower === row.upper ? "=" : isUpper ? "≤" : "≥" };
  });
}

/** The left sides of weighted lines, added up, as a Map from variable to coefficient. */
export function addUp(lines) {
  const [sums, sizes] = [new Map(), new Map()];
  for (const { row, weight } of lines) {
    for (const [name, a] of row.terms) {
      sums.set(name, (sums.get(name) ?? 0) + weight * a);
      sizes.set(name, (sizes.get(name) ?? 0) + Math.abs(weight * a));
    }
  }
  for (const [name, sum] of sums) sums.set(name, cleaned(sum, sizes.get(name)));
  return sums;
}

export const rightSide = (lines) => total(lines.map(({ weight, side }) => weight * side));

export const scaled = (vector, factor) =>
  new Map([...vector].map(([name, v]) => [name, v * factor]));

/** A certificate holds at any positive scale; it reads best when its least entry is 1. */
export function tidied(vector) {
  const sizes = [...vector.values()].map(Math.abs).filter(Boolean);
  const least = sizes.reduce((a, b) => Math.min(a, b), Infinity);
  const most = sizes.reduce((a, b) => Math.max(a, b), 0);
  return scaled(vector, 1 / (most <= 1000 * least ? least : most));
}
