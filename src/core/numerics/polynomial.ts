/** Turns the `values` at `nodes` into the coefficients of Newton's form of their polynomial, in place. */
export function divideDifferences(nodes: Float64Array, values: Float64Array): void {
  const last = values.length - 1;
  for (let span = 1; span <= last; span++) {
    for (let node = last; node >= span; node--) {
      values[node] = (values[node] - values[node - 1]) / (nodes[node] - nodes[node - span]);
    }
  }
}

/** The Chebyshev nodes from `high` down to `low`. Those that rounding merges count once. */
export function chebyshevNodes(count: number, low: number, high: number): Float64Array {
  const nodes = Array.from({ length: count }, (_, node) =>
    Math.min(high, low + (high - low) * Math.cos((Math.PI * (node + 0.5)) / (2 * count)) ** 2),
  );
  return Float64Array.from(new Set(nodes));
}

/** The polynomial that is 1 at node number `index`, and 0 at the other nodes. */
export function lagrangeBasis(nodes: Float64Array, index: number): (at: number) => number {
  const others = nodes.filter((_, other) => other !== index);
  const scale = others.reduce((product, other) => product / (nodes[index] - other), 1);
  return (at) => {
    let value = scale;
    for (let other = 0; other < others.length; other++) value *= at - others[other];
    return value;
  };
}
