import { h } from './dom.ts';

export const notice = h('p', { className: 'notice', role: 'status' });

export function say(text: string, tone: 'good' | 'bad' = 'good'): void {
  notice.className = `notice ${tone}`;
  notice.textContent = text;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Shows the failure of work that nothing else waits for. */
export function attempt(work: Promise<unknown>): void {
  work.catch((error: unknown) => say(messageOf(error), 'bad'));
}
