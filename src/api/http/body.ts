import type { IncomingMessage } from 'node:http';
import { CoreError, invalid } from '../../platform/errors.ts';
import { parseJson, weightOfJson } from '../../platform/input/json.ts';
import { decodeText } from '../../platform/input/text.ts';
import { LIMITS } from '../../platform/limits.ts';
import type { Budget } from '../../platform/requests/budget.ts';

/** The one reader of request bodies, for both APIs. An empty body is undefined. */
export async function readJsonBody(request: IncomingMessage, budget: Budget): Promise<unknown> {
  const { 'content-type': type, 'content-encoding': encoding = 'identity' } = request.headers;
  if (encoding !== 'identity')
    throw new CoreError('unsupported_media_type', 'send the body without a Content-Encoding');
  const charset = type?.match(/;\s*charset="?([^";\s]+)/i)?.[1]?.toLowerCase();
  const text = decodeText(await readBytes(request, LIMITS.bodyBytes, budget), 'the body', charset);
  if (text.includes('\0'))
    throw invalid('the body contains a NUL; if it is UTF-16, add a byte-order mark or a charset');
  budget.hold(weightOfJson(text));
  budget.check();
  return text.trim() === '' ? undefined : parseJson(text, 'the body');
}

export function readBytes(request: IncomingMessage, limit: number, budget?: Budget): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    // What follows is read and dropped, so that the client gets our answer rather than a reset.
    const refuse = () =>
      reject(new CoreError('payload_too_large', `the body is larger than the limit of ${limit} bytes`));
    if (Number(request.headers['content-length']) > limit) return refuse();
    request
      .on('data', (chunk: Buffer) => {
        size += chunk.length;
        if (size > limit) return refuse();
        budget?.hold(chunk.length);
        if (budget?.failure) reject(budget.failure);
        else chunks.push(chunk);
      })
      .on('end', () => resolve(Buffer.concat(chunks)))
      .on('error', () => reject(invalid('the body was cut short')));
  });
}
