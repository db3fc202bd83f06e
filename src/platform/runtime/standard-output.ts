import { createWriteStream, fstatSync, writeSync } from 'node:fs';
import type { Writable } from 'node:stream';

const STDOUT = 1;
const FLUSH_MS = 25;
/** Past this, lines are dropped, in case nobody reads them. */
const BACKLOG_BYTES = 16 * 1024 * 1024;

/** Written a batch at a time, since handing over each line costs as much as making it. Nothing waits for it. */
class StandardOutput {
  #stream: Writable;
  #lines: string[] = [];

  constructor() {
    // After a plain stat of a pipe, Node 20 stops following links in paths, and can fail to load a linked package.
    const stats = fstatSync(STDOUT, { bigint: true });
    // Node writes to a pipe without blocking. A file or a terminal would block it, so a thread writes to those.
    // A reader that has gone costs the log and nothing else.
    this.#stream = stats.isFIFO() || stats.isSocket() ? process.stdout.on('error', () => {}) : this.#openFile();
    process.prependListener('exit', () => this.#flushAtExit());
  }

  /** Node cannot exit while one of its threads waits to write. */
  get blocksExit(): boolean {
    return this.#stream !== process.stdout && this.#stream.writableLength > 0;
  }

  write(line: string): void {
    if (this.#lines.push(line) === 1) setTimeout(() => this.flush(), FLUSH_MS).unref();
  }

  flush(): void {
    const text = this.#lines.splice(0).join('');
    if (text && this.#stream.writableLength < BACKLOG_BYTES) this.#stream.write(text);
  }

  /** A stream writes no more after a failure, but a full disk may have room again later. */
  #openFile(): Writable {
    return createWriteStream('', { fd: STDOUT, autoClose: false }).on('error', () => {
      this.#stream = this.#openFile();
    });
  }

  #flushAtExit(): void {
    if (this.#stream === process.stdout) {
      this.flush();
      return;
    }
    try {
      writeSync(STDOUT, this.#lines.splice(0).join(''));
    } catch {}
  }
}

let opened: StandardOutput | undefined;

export function standardOutput(): StandardOutput {
  opened ??= new StandardOutput();
  return opened;
}
