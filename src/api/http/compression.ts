import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { constants, createGzip } from 'node:zlib';
import type { Content } from './content.ts';

/** A smaller body fits in a few packets as it is. */
const WORTH_COMPRESSING = 8 * 1024;

export function shouldCompress({ headers }: IncomingMessage, length: number): boolean {
  if (length < WORTH_COMPRESSING) return false;
  const offers = (headers['accept-encoding'] ?? '')
    .toLowerCase()
    .split(',')
    .map((offer) => offer.replaceAll(' ', '').split(';q='));
  const offer = offers.find(([name]) => name === 'gzip') ?? offers.find(([name]) => name === '*');
  return offer !== undefined && Number(offer[1] ?? 1) > 0;
}

/** It runs off the main thread. JSON shrinks nearly as much at the fastest level as at the best. */
export function compress(
  content: Content | AsyncIterable<Uint8Array>,
  level: number = constants.Z_BEST_SPEED,
): Promise<Buffer<ArrayBuffer>> {
  return buffer(Readable.from(content).pipe(createGzip({ level })));
}
