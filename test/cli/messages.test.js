import { expect, test } from 'vitest';
import { withFileFlags, withFlags } from '../../src/cli/messages.js';

test.each([
  ['Set timeIndex to at most 11.', 'Give --time-index with at most 11.'],
  ['Set date to one of them, or set timeIndex.', 'Give --date with one of them, or give --time-index.'],
  ['If they are not, set columns.', 'If they are not, give --table-columns.'],
  ['Set columns to their names', 'Give --columns with their names'],
  ['If so, set kind to "grid".', 'If so, give --as grid.'],
  ['To use them, set headerUnit.', 'To use them, give --header-unit.'],
  ['Add the rows, or set interpolate.', 'Add the rows.'],
  ['The offset radius', 'The offset radius'],
])('"%s" names flags', (message, expected) => {
  expect(withFlags(withFileFlags(message))).toBe(expected);
});
