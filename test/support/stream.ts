import { onTestFinished } from 'vitest';
import { KEYS } from './client.ts';

/** Opens a subscription and gathers its events. */
export async function subscribe({ url }, query, headers = { 'x-internal-api-key': KEYS.auth }) {
  const closing = new AbortController();
  onTestFinished(() => closing.abort());
  const response = await fetch(`${url}/graphql`, {
    method: 'POST',
    headers: { ...headers, accept: 'text/event-stream', 'content-type': 'application/json' },
    body: JSON.stringify({ query }),
    signal: closing.signal,
  });
  const events = [];
  const ended = (async () => {
    let unfinished = '';
    for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
      const lines = (unfinished + text).split('\n');
      unfinished = lines.pop();
      events.push(...lines.filter((line) => line.startsWith('data: ')).map((line) => JSON.parse(line.slice(6))));
    }
  })().catch(() => {});
  return { events, ended, close: () => closing.abort() };
}
