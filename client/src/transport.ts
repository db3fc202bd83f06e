import { textIn } from './body.ts';
import { CoreError } from './error.ts';
import { backoffMs, sleep } from './time.ts';
import type { Failure } from './types.ts';

export interface Connection {
  /** Where Core is, such as `http://127.0.0.1:4000`. */
  url: string | undefined;
  /** For a service. A browser must use `token`. */
  apiKey?: string | undefined;
  /** A function is called for each request, so that it can renew the token. */
  token?: string | (() => string | Promise<string>);
  /** For each attempt. The default is 5,000. */
  timeoutMs?: number;
  /** How often to try again after an outage or a timeout. The default is 2. */
  retries?: number;
  fetch?: typeof fetch;
}

export interface Call {
  path: string;
  /** With a body it is a POST. */
  body?: object;
  headers?: Record<string, string>;
  /** Whether sending it twice could do something twice. */
  isUnsafeToRepeat?: boolean;
}

export interface Answer<Data> {
  data: Data;
  headers: Headers;
}

/** REST and GraphQL answer in different envelopes, which have `data` in common. */
interface Envelope<Data> {
  data?: Data | null;
  error?: Failure;
  errors?: { message: string; extensions?: Partial<Failure> }[];
  extensions?: { committed?: string[] };
}

/** A caller that is asked to stay away for longer would rather hear of it. */
const LONGEST_WAIT_MS = 10_000;

export class Transport {
  readonly #connection: Connection;
  isClosed = false;
  readonly #inFlight = new Set<AbortController>();

  constructor(connection: Connection) {
    const { url, apiKey, token, timeoutMs = 1 } = connection;
    if (!url || !/^(https?:\/\/|\/)/.test(url)) throw new TypeError('url must be like http://127.0.0.1:4000');
    if (!(timeoutMs > 0 && timeoutMs < 2 ** 31))
      throw new TypeError('timeoutMs must be a positive number of milliseconds');
    if (!apiKey === !token) throw new TypeError('give either apiKey or token');
    this.#connection = { ...connection, url: url.replace(/\/+$/, '') };
  }

  close(): void {
    this.isClosed = true;
    for (const attempt of this.#inFlight) attempt.abort();
  }

  async pause(ms: number): Promise<void> {
    await this.attempt((stop) => sleep(ms, stop.signal));
  }

  async send<Data>(call: Call): Promise<Answer<Data>> {
    const { retries = 2 } = this.#connection;
    for (let failures = 0; ; failures++) {
      try {
        return await this.#sendOnce<Data>(call);
      } catch (error) {
        if (!mayPass(error) || call.isUnsafeToRepeat || failures >= retries) throw error;
        if ((error.retryAfterMs ?? 0) > LONGEST_WAIT_MS) throw error;
        await this.pause((error.retryAfterMs ?? 0) + backoffMs(failures));
      }
    }
  }

  /** Runs work that `close` stops. */
  async attempt<Result>(work: (stop: AbortController) => Promise<Result>): Promise<Result> {
    if (this.isClosed) throw closed();
    const stop = new AbortController();
    this.#inFlight.add(stop);
    try {
      return await work(stop);
    } finally {
      this.#inFlight.delete(stop);
    }
  }

  async open({ path, body, headers }: Call, signal: AbortSignal): Promise<Response> {
    const { url, apiKey, token, fetch: request = fetch } = this.#connection;
    const credentials: Record<string, string> = apiKey
      ? { 'x-internal-api-key': apiKey }
      : { authorization: `Bearer ${typeof token === 'function' ? await tokenFrom(token, signal) : token}` };
    const response = await request(url + path, {
      method: body ? 'POST' : 'GET',
      headers: {
        accept: 'application/json',
        ...(body && { 'content-type': 'application/json' }),
        ...credentials,
        ...headers,
      },
      body: body && JSON.stringify(body),
      // Following a redirect would take the key elsewhere, and Cloudflare's runtime refuses the mode `error`.
      redirect: 'manual',
      signal,
    });
    if (!isRedirect(response)) return response;
    // An unread body would hold its connection.
    response.body?.cancel().catch(() => {});
    throw new CoreError(
      'unreachable',
      `${url} answered with a redirect, which is never followed; url must be Core's own`,
    );
  }

  #sendOnce<Data>(call: Call): Promise<Answer<Data>> {
    const { timeoutMs = 5000 } = this.#connection;
    return this.attempt(async (stop) => {
      const timer = setTimeout(() => stop.abort(), timeoutMs);
      try {
        const response = await this.open(call, stop.signal);
        return answerOf<Data>(response, await textIn(response, stop.signal));
      } catch (cause) {
        if (cause instanceof CoreError) throw cause;
        if (this.isClosed) throw closed();
        if (stop.signal.aborted) throw new CoreError('timeout', `Core gave no answer within ${timeoutMs} ms`);
        throw new CoreError('unreachable', `Core could not be reached at ${this.#connection.url}`, { cause });
      } finally {
        clearTimeout(timer);
      }
    });
  }
}

/** The caller's function takes no signal, and must not outlast a timeout or `close`. */
async function tokenFrom(renew: () => string | Promise<string>, signal: AbortSignal): Promise<string> {
  const aborted = new Promise<never>((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
  try {
    return await Promise.race([aborted, (async () => renew())()]);
  } catch (cause) {
    throw signal.aborted ? cause : new CoreError('unauthorized', `the token function failed: ${cause}`, { cause });
  }
}

/** A browser hides a redirect's status. */
function isRedirect({ type, status }: Response): boolean {
  return type === 'opaqueredirect' || (status >= 300 && status < 400 && status !== 304);
}

function closed(): CoreError {
  return new CoreError('closed', 'the client is closed');
}

function mayPass(error: unknown): error is CoreError {
  if (!(error instanceof CoreError)) return false;
  return error.code === 'timeout' || error.code === 'unreachable' || [429, 502, 503, 504].includes(error.status ?? 0);
}

export function answerOf<Data>({ ok, status, headers }: Response, text: string): Answer<Data> {
  const { data, error, errors, extensions } = parse<Data>(text);
  const [first] = errors ?? [];
  if (ok && data && !first) return { data, headers };
  // It must not pass for an unknown company.
  if (error?.message === 'route not found')
    throw new CoreError('bad_answer', 'Core has no such route; url must be its root', { status });
  const failure = error ?? { message: first?.message, ...first?.extensions };
  throw new CoreError(
    failure.code ?? 'bad_answer',
    failure.message ?? `the answer, a ${status}, is not one of Core's`,
    {
      status,
      reason: failure.reason,
      details: failure.details,
      committed: extensions?.committed,
      requestId: headers.get('x-request-id') ?? undefined,
      retryAfterMs: retryAfterMs(headers),
    },
  );
}

/** A proxy's error page is no JSON. */
function parse<Data>(text: string): Envelope<Data> {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}

function retryAfterMs(headers: Headers): number | undefined {
  const sent = headers.get('retry-after') ?? '';
  const now = Date.parse(headers.get('date') ?? '') || Date.now();
  const ms = /^\d+$/.test(sent) ? Number(sent) * 1000 : Date.parse(sent) - now;
  return ms >= 0 ? ms : undefined;
}
