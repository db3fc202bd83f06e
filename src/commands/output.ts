import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';

/** Writes to standard output, or to a file that is replaced only once it is whole. */
export async function writeOut(
  source: Iterable<string> | AsyncIterable<string>,
  file: string | undefined,
): Promise<void> {
  if (!file) return pipeline(source, process.stdout, { end: false });
  const partial = `${file}.partial`;
  try {
    await pipeline(source, createWriteStream(partial));
    await rename(partial, file);
  } finally {
    await rm(partial, { force: true });
  }
}

/** One line on a terminal, which each call replaces. Empty text clears it. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}
