import { Agent, request } from 'node:http';

const agent = new Agent({ keepAlive: true });

/** One HTTP exchange. `fetch` would spend more time on each than Core does. */
export function exchange(url, method, headers, body) {
  return new Promise((resolve, reject) => {
    const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) };
    const options = { agent, method, headers: { accept: '*/*', ...length, ...headers } };
    const sent = request(url, options, (response) => {
      const chunks = [];
      response.on('error', reject).on('data', (chunk) => chunks.push(chunk));
      response.on('end', () =>
        resolve({
          status: response.statusCode,
          headers: new Headers(response.headers),
          text: Buffer.concat(chunks).toString(),
        }),
      );
    });
    // As bytes, since Node would send the headers in the encoding of a text.
    sent.on('error', reject).end(body === undefined ? undefined : Buffer.from(body));
  });
}
