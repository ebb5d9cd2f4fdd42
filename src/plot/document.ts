// The little of the DOM that Observable Plot and d3-selection call. With it, charts need no window, and are the same
// in Node, pages and workers.
import { element, textContent } from './svg.js';

/** An SVG element that can only be built and written out. */
export class SvgNode {
  readonly ownerDocument = SVG_DOCUMENT;
  readonly namespaceURI = 'http://www.w3.org/2000/svg';
  readonly tagName: string;
  readonly children: SvgNode[] = [];
  readonly #attributes = new Map<string, string>();
  parentNode?: SvgNode;
  textContent = '';

  constructor(tagName: string) {
    this.tagName = tagName;
  }

  getAttribute(name: string): string | null {
    return this.#attributes.get(name) ?? null;
  }

  setAttribute(name: string, value: unknown): void {
    this.#attributes.set(name, String(value));
  }

  removeAttribute(name: string): void {
    this.#attributes.delete(name);
  }

  appendChild(child: SvgNode): SvgNode {
    return this.insertBefore(child, null);
  }

  insertBefore(child: SvgNode, next: SvgNode | null): SvgNode {
    this.children.splice(next ? this.children.indexOf(next) : this.children.length, 0, child);
    child.parentNode = this;
    return child;
  }

  /** The element as markup. */
  toString(): string {
    const content = textContent(String(this.textContent)) + this.children.join('');
    return element(this.tagName, Object.fromEntries(this.#attributes), content);
  }
}

/** Stands in for `document`. */
export const SVG_DOCUMENT = {
  createElementNS: (_: string, tagName: string): SvgNode => new SvgNode(tagName),
  get documentElement(): SvgNode {
    return new SvgNode('html');
  },
};
