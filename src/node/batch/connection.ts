// The connection to Redis. BullMQ and ioredis are optional peers, and are loaded nowhere else.
import { isIP } from 'node:net';
import type { Redis } from 'ioredis';
import { messageOf, TesseralError } from '../../core/errors.js';
import { unlessAborted } from '../../engine/breathe.js';
import { type QueueAddress, withoutPassword } from './queue-address.js';

export const QUEUE_NAME = 'tesseral';

/** How to reach a queue. */
export interface QueueOptions {
  readonly address: QueueAddress;
  /** How long to wait for a connection that was lost, in milliseconds. */
  readonly timeout: number;
  readonly onNote: (note: string) => void;
}

/** An open queue. */
export interface Connection {
  readonly bullmq: typeof import('bullmq');
  readonly client: Redis;
  /** Aborts when the work has ended, or the server has been away for too long. */
  readonly closed: AbortSignal;
  /** For the `error` events of BullMQ. */
  readonly onError: (error: unknown) => void;
}

const CONNECT_MILLISECONDS = 10_000;
const RECONNECT_MILLISECONDS = 500;
/** A server that owes an answer for so long counts as lost. A worker's wait for tasks takes 10 s at most. */
const SILENCE_MILLISECONDS = 30_000;

/** Runs `work` on a connection. A server that is not there at first is an error; one that goes away is waited for. */
export async function withConnection(
  { address, timeout, onNote }: QueueOptions,
  work: (connection: Connection) => Promise<void>,
): Promise<void> {
  const [bullmq, Client] = await loadPeers();
  const { title, host, port, db, username, password, isSecure } = address;
  // Without a cause: the errors of ioredis hold the command that failed, and so the password.
  const failure = (what: string, error: unknown): TesseralError =>
    new TesseralError('worker-failed', `${what}: ${withoutPassword(reasonOf(error), address).replace(/\.?$/, '.')}`);
  let hasConnected = false;
  const client = new Client({
    ...{ host, port, db, username, password },
    tls: isSecure ? { servername: isIP(host) ? undefined : host } : undefined,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    socketTimeout: SILENCE_MILLISECONDS,
    retryStrategy: () => (hasConnected ? RECONNECT_MILLISECONDS : null),
  });
  const closing = new AbortController();
  let outage: NodeJS.Timeout | undefined;
  let lastError: unknown = 'the server closed the connection';
  client.on('error', (error) => {
    lastError = error;
  });
  try {
    await connect(client).catch((error) => {
      throw failure(`Cannot reach the queue at ${title}`, error);
    });
    hasConnected = true;
    client.on('close', () => {
      if (outage || closing.signal.aborted) return;
      onNote(`warning: The connection to ${title} is lost. Waiting up to ${timeout / 1000} s for it.`);
      const giveUp = (): void => closing.abort(failure(`The queue at ${title} did not come back`, lastError));
      outage = setTimeout(giveUp, timeout);
    });
    client.on('ready', () => {
      if (outage) onNote(`The queue at ${title} is back.`);
      clearTimeout(outage);
      outage = undefined;
    });
    let told = '';
    const onError = (error: unknown): void => {
      const { message } = failure(`warning: The queue at ${title}`, error);
      if (client.status === 'ready' && !closing.signal.aborted && message !== told) onNote(message);
      told = message;
    };
    await unlessAborted(work({ bullmq, client, closed: closing.signal, onError }), closing.signal);
  } catch (error) {
    throw error instanceof TesseralError ? error : failure(`The queue at ${title} failed`, error);
  } finally {
    closing.abort();
    clearTimeout(outage);
    if (client.status !== 'end') client.disconnect();
  }
}

async function loadPeers(): Promise<[typeof import('bullmq'), typeof Redis]> {
  try {
    return [await import('bullmq'), (await import('ioredis')).Redis];
  } catch (cause) {
    if (!/MODULE_NOT_FOUND$/.test((cause as NodeJS.ErrnoException).code ?? '')) throw cause;
    const message =
      '--queue needs two packages that are optional. Install them beside Tesseral: npm install bullmq ioredis';
    throw new TesseralError('engine-unavailable', message, { cause });
  }
}

/** Fails on any error: after a wrong database number, ioredis would go on in database 0. */
function connect(client: Redis): Promise<void> {
  let timer: NodeJS.Timeout;
  return new Promise<void>((resolve, reject) => {
    timer = setTimeout(reject, CONNECT_MILLISECONDS, `no answer within ${CONNECT_MILLISECONDS / 1000} s`);
    client.once('error', reject);
    client
      .connect()
      .then(() => client.ping())
      .then(() => resolve(), reject);
  }).finally(() => clearTimeout(timer));
}

/** A name with several addresses fails with one error for each, and no message of its own. */
function reasonOf(error: unknown): string {
  return messageOf(error instanceof AggregateError ? error.errors[0] : error);
}
