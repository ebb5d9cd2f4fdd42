import { describe, expect, it } from 'vitest';
import { LoveNumbers } from '../../../src/core/models/love-numbers.js';

const farrell = new LoveNumbers({
  name: 'Farrell',
  frame: 'CE',
  h: [-0.134, -0.29, -1.001],
  k: [0, 0, -0.3075],
  l: [0, 0.113, 0.0295],
});

// Blewitt (2003): h, l and 1 + k of degree 1.
const PUBLISHED = { CE: [-0.29, 0.113, 1], CM: [-1.29, -0.887, 0], CF: [-0.269, 0.134, 1.021] };

describe('LoveNumbers', () => {
  it.each(Object.keys(PUBLISHED))('moves from %s to every frame, and changes degree 1 alone', (from) => {
    for (const [frame, published] of Object.entries(PUBLISHED)) {
      const moved = farrell.inFrame(from).inFrame(frame);
      expect([moved.h[1], moved.l[1], 1 + moved.k[1]]).toEqual(published.map((value) => expect.closeTo(value, 3)));
      expect([moved.frame, moved.h[0], moved.k[2]]).toEqual([frame, -0.134, -0.3075]);
    }
    expect(farrell.k[1]).toBe(0);
  });

  it('needs h and l for the centre of figure only', () => {
    const table = new LoveNumbers({ name: 'k', k: [0, 0.021] });
    expect(table.inFrame('CM').k[1]).toBe(-1);
    expect(() => table.inFrame('CF')).toThrow(/without h and l/);
  });

  it('comes back from a structured clone', () => {
    expect(new LoveNumbers(structuredClone(farrell))).toEqual(farrell);
  });

  it('refuses lists that are uneven or not finite', () => {
    expect(() => new LoveNumbers({ ...farrell, l: [0] })).toThrow(/l holds 1 numbers, but k holds 3/);
    expect(() => new LoveNumbers({ name: '', k: [0, Number.NaN] })).toThrow(/k of degree 1/);
    expect(() => farrell.inFrame('cf')).toThrow(/"CF"/);
  });
});
