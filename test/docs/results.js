// What an example says that it prints, against what it does print. This file also runs in Node without vitest, and in pages.

const NUMBER = String.raw`[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?`;
const TOKEN = new RegExp(String.raw`${NUMBER}|[\p{L}_][\p{L}\d_]*|…`, 'gu');
const STATING_LINE = /^(.*?)console\.log\((.*); \/\/ (.*)$/;
/** A number with decimals, or a value at the start. */
const RESULT_IN_COMMENT = /; \/\/ ([-−[{'\d]|(true|false)\b|.*\d\.\d)/;

const tokensOf = (text) => text.replaceAll('−', '-').match(TOKEN) ?? [];

function flatten(value) {
  if (value instanceof Date) return value.toISOString();
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value, flatten).join(' ');
  return typeof value === 'object' && value !== null ? flatten(Object.entries(value)) : String(value);
}

/** A number with decimals holds to its last digit, or to twelve of them. A whole one is exact but for rounding. */
function agrees(stated, found) {
  if (stated === found) return true;
  const [, decimals, exponent] = /^[-+]?\d+(?:\.(\d+))?(?:e(.+))?$/.exec(stated) ?? [];
  const rounding = decimals || exponent ? 0.5 * 10 ** (Number(exponent ?? 0) - (decimals?.length ?? 0)) : 1e-9;
  return Math.abs(Number(found) - Number(stated)) <= rounding + 1e-12 * Math.abs(Number(stated));
}

/** Whether a comment gives these values. Punctuation does not count, nor does a remark in brackets at the end. */
export function statesValues(comment, values) {
  const [stated, found] = [comment.replace(/ \(.*\)$/, ''), flatten(values)].map(tokensOf);
  return stated.length === found.length && stated.every((token, index) => agrees(token, found[index]));
}

/** Whether the lines of a transcript are those of `output`. An ellipsis stands for the rest of a line, or of all lines. */
export function statesOutput(transcript, output) {
  const [stated, found] = [transcript, output].map((text) => text.trim().split('\n').map(tokensOf));
  const same = (left, right, isRest, agree) => {
    const rest = left.findIndex(isRest);
    const counts = rest < 0 ? left.length === right.length : rest <= right.length;
    return counts && left.slice(0, rest < 0 ? undefined : rest).every((item, index) => agree(item, right[index]));
  };
  return same(
    stated,
    found,
    ([first]) => first === '…',
    (left, right) => same(left, right, (token) => token === '…', agrees),
  );
}

/** Comments that give a result where nothing compares it. */
export const uncheckedResults = (code) =>
  code.split('\n').filter((line) => RESULT_IN_COMMENT.test(line) && !STATING_LINE.test(line));

/** The code with each `console.log(…); // result` turned into a call of the global `logStated`, and those results. */
export function instrument(code) {
  const comments = [];
  const lines = code
    .split('\n')
    .map((line) =>
      line.replace(
        STATING_LINE,
        (_, before, rest, comment) => `${before}logStated(${comments.push(comment) - 1}, ${rest};`,
      ),
    );
  return { code: lines.join('\n'), comments };
}

/** Defines `logStated`. The returned function lists what is wrong so far; a line in a loop counts the first time. */
export function watchResults(comments) {
  const printed = new Map();
  globalThis.logStated = (index, ...values) => {
    if (!printed.has(index)) printed.set(index, flatten(values));
  };
  return () =>
    comments.flatMap((comment, index) => {
      if (!printed.has(index)) return [`"${comment}" was never printed`];
      return statesValues(comment, printed.get(index)) ? [] : [`"${comment}" was ${printed.get(index)}`];
    });
}
