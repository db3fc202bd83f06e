import { hash } from 'node:crypto';
import { compress, shouldCompress } from '../http/compression.ts';
import { type Exchange, send, sendEmpty, vary } from '../http/exchange.ts';
import { matchesEtag } from '../http/headers.ts';
import { EXAMPLES } from './graphiql-examples.ts';

const RENDER_CALL = 'YogaGraphiQL.renderYogaGraphiQL(';

/**
 * Runs in the browser. The key arrives in the link's fragment, which is never sent to a server, and
 * lives on in this tab's session storage rather than in the address bar.
 */
const RENDER_WITH_KEY = `((root, options) => {
  const sent = new URLSearchParams(location.hash.slice(1)).get('key');
  if (sent) sessionStorage.setItem('platform-core-key', sent);
  history.replaceState(null, '', location.pathname + location.search);
  const key = sessionStorage.getItem('platform-core-key') ?? 'paste your key here';
  const headers = JSON.stringify({ 'X-Internal-API-Key': key }, null, 2);
  const defaultTabs = options.defaultTabs.map((tab) => ({ ...tab, headers }));
  ${RENDER_CALL}root, { ...options, defaultTabs, defaultHeaders: headers, initialHeaders: headers });
})(`;

/** GraphiQL leaves stale offsets on its first tabs, and they jump away from a click. */
const STEADY_TABS = '<style>.graphiql-tab { transform: none !important }</style>';

let page: Promise<{ plain: Buffer; gzip: Buffer; etag: string }> | undefined;

export function wantsGraphiql({ request }: Exchange): boolean {
  return request.method === 'GET' && Boolean(request.headers.accept?.includes('text/html'));
}

export function leadToGraphiql(exchange: Exchange): void {
  exchange.headers.location = 'graphql';
  sendEmpty(exchange, 302);
}

export async function sendGraphiql(exchange: Exchange): Promise<void> {
  page ??= render().then(async (plain) => ({
    plain,
    gzip: await compress([plain], 6),
    etag: `"${hash('sha1', plain)}"`,
  }));
  const { plain, gzip, etag } = await page;
  const { request, headers } = exchange;
  // A browser keeps it, and asks each time whether a release has changed it.
  Object.assign(headers, { 'x-frame-options': 'DENY', 'cache-control': 'no-cache', etag: `W/${etag}` });
  vary(exchange, 'Accept, Accept-Encoding');
  if (matchesEtag(request, etag)) return sendEmpty(exchange, 304);
  const isCompressed = shouldCompress(request, plain.length);
  if (isCompressed) headers['content-encoding'] = 'gzip';
  send(exchange, 200, 'text/html; charset=utf-8', [isCompressed ? gzip : plain]);
}

async function render(): Promise<Buffer> {
  // Nine megabytes that most processes never need.
  const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql');
  const html = renderGraphiQL({
    title: 'Platform Core',
    endpoint: '/graphql',
    defaultTabs: EXAMPLES,
    shouldPersistHeaders: false,
    subscriptionsProtocol: 'SSE',
  });
  const call = html.lastIndexOf(RENDER_CALL);
  const withKey = html.slice(0, call) + RENDER_WITH_KEY + html.slice(call + RENDER_CALL.length);
  return Buffer.from(withKey.replace('</title>', `</title>${STEADY_TABS}`));
}
