// The page's elements, and how it talks to the user. All text goes in through textContent, so none becomes markup.

/** The element with this id. */
export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

/** A new element that holds text. */
export function withText(tag: string, text: string): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text });
}

/** What a piece of work gets from `Activity.run`. */
export interface Task {
  readonly signal: AbortSignal;
  readonly onProgress: (fraction: number) => void;
}

const MESSAGE_MILLISECONDS = 6000;

const running = new Map<object, { label: string; fraction?: number }>();
let message = '';
let messageTimer = 0;

/** Shows that `owner` is at work, or without a label that it has finished. */
export function setBusy(owner: object, label?: string, fraction?: number): void {
  if (label === undefined) running.delete(owner);
  else running.set(owner, { label, fraction });
  showState();
}

/** A remark that goes away after a while. */
export function tell(text: string): void {
  message = text;
  clearTimeout(messageTimer);
  if (text) messageTimer = window.setTimeout(() => tell(''), MESSAGE_MILLISECONDS);
  showState();
}

/** An error, which stays until the user's next step. */
export function showError(error: unknown): void {
  byId('error').textContent = error instanceof Error ? error.message : String(error);
}

function showState(): void {
  const work = [...running.values()].findLast(({ label }) => label);
  const progress = byId<HTMLProgressElement>('progress');
  progress.hidden = running.size === 0;
  if (work?.fraction === undefined) progress.removeAttribute('value');
  else progress.value = work.fraction;
  byId('stage').ariaBusy = String(running.size > 0);
  const text = work?.label ?? message;
  // Screen readers would announce the same text again.
  if (byId('status').textContent !== text) byId('status').textContent = text;
}

/** One kind of work, of which only the latest counts: starting it again cancels the last. */
export class Activity {
  #controller?: AbortController;

  /** Runs `work` with a progress bar, and shows its error if it fails. */
  async run(label: string, work: (task: Task) => Promise<void>): Promise<void> {
    this.#controller?.abort();
    const controller = new AbortController();
    this.#controller = controller;
    const { signal } = controller;
    let isRunning = true;
    showError('');
    setBusy(controller, label);
    try {
      await work({ signal, onProgress: (fraction) => isRunning && setBusy(controller, label, fraction) });
    } catch (error) {
      if (!signal.aborted) showError(error);
    } finally {
      isRunning = false;
      setBusy(controller);
    }
  }
}

/** Hands a file to the browser's downloads. */
export function save(name: string, bytes: Uint8Array<ArrayBuffer>, type: string): void {
  const href = URL.createObjectURL(new Blob([bytes], { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
