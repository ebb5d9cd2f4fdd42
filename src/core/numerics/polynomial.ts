/** Turns the `values` at `nodes` into the coefficients of Newton's form of their polynomial, in place. */
export function divideDifferences(nodes: Float64Array, values: Float64Array): void {
  const last = values.length - 1;
  for (let span = 1; span <= last; span++) {
    for (let node = last; node >= span; node--) {
      values[node] = (values[node] - values[node - 1]) / (nodes[node] - nodes[node - span]);
    }
  }
}
