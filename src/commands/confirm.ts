import { createInterface } from 'node:readline/promises';

/** With no terminal to ask on, the answer is no. */
export async function confirm(question: string): Promise<boolean> {
  if (!process.stdin.isTTY) return false;
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  return /^y(es)?$/i.test((await terminal.question(`${question} [y/N] `).finally(() => terminal.close())).trim());
}
