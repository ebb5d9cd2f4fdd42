// The URL of a queue. It is taken apart here, so that no library sees it whole, and no message repeats it.
import { TesseralError } from '../../core/errors.js';

/** Where a Redis server is, and how to log in. */
export interface QueueAddress {
  /** The URL without user and password. */
  readonly title: string;
  readonly host: string;
  readonly port: number;
  readonly db: number;
  readonly isSecure: boolean;
  readonly username?: string;
  readonly password?: string;
}

const REDIS_PORT = 6379;

/** `fallbackPassword` serves if the URL has none. */
export function parseQueueAddress(text: string, fallbackPassword?: string): QueueAddress {
  try {
    const url = new URL(text);
    if (/^rediss?:$/.test(url.protocol) && url.hostname && /^(\/\d*)?$/.test(url.pathname + url.search + url.hash)) {
      const [user, secret] = [url.username, url.password].map((part) => decodeURIComponent(part) || undefined);
      const password = secret ?? (fallbackPassword || undefined);
      return {
        title: `${url.protocol}//${url.host}${url.pathname}`,
        host: url.hostname.replace(/^\[|\]$/g, ''),
        port: Number(url.port || REDIS_PORT),
        db: Number(url.pathname.slice(1)),
        isSecure: url.protocol === 'rediss:',
        // As for redis-cli, a lone word before the @ is the password.
        ...(password === undefined ? { password: user } : { username: user, password }),
      };
    }
  } catch {
    // The error of URL holds the text.
  }
  throw new TesseralError(
    'invalid-argument',
    '--queue takes redis://HOST[:PORT][/DATABASE], or rediss:// for TLS. ' +
      'A login goes before the host as USER:PASSWORD and an at sign, with special characters percent-encoded.',
  );
}

/** What a library or the server said, without the password in any spelling. */
export function withoutPassword(text: string, { password }: QueueAddress): string {
  if (!password) return text;
  const spellings = [encodeURIComponent(password), JSON.stringify(password).slice(1, -1), password];
  // Redis repeats a command that it does not know, cut off at any point.
  const shortened = text.replace(/, with args beginning with:.*/s, '');
  return spellings.reduce((rest, spelling) => rest.replaceAll(spelling, '***'), shortened);
}
