// The tags and text of XML, with their places, so that a value can be replaced and all else kept. Entities of a DTD are
// never expanded.
import { show } from '../../core/checks.js';
import { lineError } from './csv.js';

/** A start tag or an end tag. An empty element gives both. */
export interface Tag {
  /** With its prefix, if it has one. */
  readonly name: string;
  readonly line: number;
  /** Its place in the whole text. */
  readonly start: number;
  readonly end: number;
}

/** `depth` is 0 for the root. */
export interface XmlHandlers {
  readonly onOpen: (tag: Tag, depth: number, attributes: string) => void;
  /** `text` is what stands between this tag and the one before. */
  readonly onClose: (tag: Tag, depth: number, opening: Tag, text: string) => void;
}

const MAX_PENDING_LENGTH = 2 ** 22;
const MAX_DEPTH = 2 ** 8;
const MARKUP = new RegExp(
  [
    String.raw`<(/?)([^\s/<>!?"']+)(?=[\s/>])([^"'<>]*(?:(?:"[^"<]*"|'[^'<]*')[^"'<>]*)*)>`,
    String.raw`<!\[CDATA\[(.*?)\]\]>`,
    String.raw`<!--.*?-->|<\?.*?\?>|<!DOCTYPE[^[>]*>`,
  ].join('|'),
  'sy',
);
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function withoutEntities(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d{1,7}|x[\da-fA-F]{1,6}));/g, (whole, name, digits) => {
    if (name) return ENTITIES[name];
    const code = Number(`0${digits}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

/** The values in the `attributes` of a start tag, by name. */
export function attributesOf(attributes: string): Map<string, string> {
  const matches = attributes.matchAll(/\s([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g);
  return new Map(Array.from(matches, ([, name, value]) => [name, withoutEntities(value.slice(1, -1))]));
}

/** Takes a document in pieces of any size, and checks that its elements nest and end. */
export class XmlScanner {
  readonly #handlers: XmlHandlers;
  readonly #open: Tag[] = [];
  #pending = '';
  /** Where `#pending` begins. */
  #offset = 0;
  #line = 1;
  #text = '';

  constructor(handlers: XmlHandlers) {
    this.#handlers = handlers;
  }

  write(piece: string): void {
    const source = this.#pending + piece;
    let done = 0;
    let nextBreak = source.indexOf('\n');
    const countLines = (end: number): void => {
      for (; nextBreak >= 0 && nextBreak < end; nextBreak = source.indexOf('\n', nextBreak + 1)) this.#line++;
    };
    for (let start = source.indexOf('<'); start >= 0; start = source.indexOf('<', done)) {
      countLines(start);
      this.#text += withoutEntities(source.slice(done, start));
      done = start;
      MARKUP.lastIndex = start;
      const match = MARKUP.exec(source);
      if (!match) break;
      done = MARKUP.lastIndex;
      const [, slash, name, attributes, characters = ''] = match;
      this.#text += characters;
      if (name === undefined) continue;
      const tag = { name, line: this.#line, start: this.#offset + start, end: this.#offset + done };
      if (!slash) this.#enter(tag, attributes);
      if (slash || attributes.endsWith('/')) this.#leave(tag);
    }
    countLines(done);
    this.#pending = source.slice(done);
    this.#offset += done;
    if (this.#pending.length + this.#text.length > MAX_PENDING_LENGTH) {
      throw lineError(this.#line, `the XML is damaged, or has a text of more than ${MAX_PENDING_LENGTH} characters.`);
    }
  }

  end(): void {
    if (this.#pending.startsWith('<')) {
      throw lineError(this.#line, `the XML is cut off or damaged at ${show(this.#pending.slice(0, 40))}.`);
    }
    const last = this.#open.at(-1);
    if (last) throw lineError(last.line, `the file is cut off: ${show(last.name)} begins here and does not end.`);
  }

  #enter(tag: Tag, attributes: string): void {
    if (this.#open.length === MAX_DEPTH) throw lineError(tag.line, `elements are nested over ${MAX_DEPTH} deep.`);
    this.#handlers.onOpen(tag, this.#open.push(tag) - 1, attributes);
    this.#text = '';
  }

  #leave(tag: Tag): void {
    const opening = this.#open.pop();
    if (opening?.name !== tag.name) {
      const open = opening ? `${show(opening.name)} of line ${opening.line}` : 'nothing';
      throw lineError(tag.line, `the XML is damaged: ${show(tag.name)} ends where ${open} is open.`);
    }
    this.#handlers.onClose(tag, this.#open.length, opening, this.#text);
    this.#text = '';
  }
}
