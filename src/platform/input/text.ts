import { TextDecoder } from 'node:util';
import { invalid } from '../errors.ts';

const BYTE_ORDER_MARKS = [
  { mark: Buffer.from([0xef, 0xbb, 0xbf]), encoding: 'utf-8' },
  { mark: Buffer.from([0xff, 0xfe]), encoding: 'utf-16le' },
  { mark: Buffer.from([0xfe, 0xff]), encoding: 'utf-16be' },
];
const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** Decodes by byte-order mark, else the declared charset, else as UTF-8. It never guesses. */
export function decodeText(bytes: Buffer, subject: string, charset?: string): string {
  const marked = BYTE_ORDER_MARKS.find(({ mark }) => mark.compare(bytes, 0, Math.min(mark.length, bytes.length)) === 0);
  const decoder = decoderFor(marked?.encoding ?? charset ?? 'utf-8');
  try {
    // Streaming avoids a shortcut in some Node versions that reads windows-1252 as Latin-1.
    return decoder === UTF8 ? decoder.decode(bytes) : decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw invalid(`${subject} is not valid ${decoder.encoding.toUpperCase()}; encode it as UTF-8`);
  }
}

function decoderFor(encoding: string): TextDecoder {
  if (encoding === 'utf-8') return UTF8;
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw invalid(`charset ${quote(encoding)} is not supported; use UTF-8`);
  }
}

/** Why PostgreSQL could not store this text as it is, if it could not. */
export function whyUnstorable(text: string): string | undefined {
  if (text.includes('\0')) return 'contains a NUL character';
  return /\p{Surrogate}/u.test(text) ? 'contains a lone surrogate' : undefined;
}

/** A caller's text, made safe and short enough to repeat in a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

/** Not `URL.canParse`, which in Node 20 starts to refuse hosts such as `bräu.de` once it has been optimised. */
export function isUrl(text: string): boolean {
  try {
    return Boolean(new URL(text));
  } catch {
    return false;
  }
}
