import { Socket } from 'node:net';
import { openFront } from '../api/http/front.ts';
import type { App } from '../app.ts';
import type { Figures } from '../platform/runtime/metrics.ts';
import type { KeyedCaller } from '../platform/settings/config.ts';
import { serve } from '../serve.ts';
import { MEMBER_MARK, type ToMember, type ToPrimary } from './messages.ts';
import { askerOf } from './questions.ts';

/** Longer than the primary waits for a slow member. */
const SCRAPE_MS = 20_000;

export const isMember = MEMBER_MARK in process.env && process.send !== undefined;

/** A member stops when its primary is gone, even by kill -9. The returned function ends the tie. */
export function tieToPrimary(): () => Promise<void> {
  const stop = () => process.kill(process.pid, 'SIGTERM');
  // Sending to a primary that is gone is an error, of which the disconnect says enough.
  process.on('error', () => {}).once('disconnect', stop);
  if (!process.connected) stop();
  return async () => {
    process.off('disconnect', stop);
    if (process.connected) process.disconnect();
  };
}

export function serveAsMember(app: App, callers: KeyedCaller[]): void {
  const front = openFront(app);
  const tell = (message: ToPrimary) => process.send?.(message);
  let isLeaving = false;
  const dismissed = new Promise<void>((resolve) => {
    if (!process.connected) resolve();
    process.once('disconnect', resolve).on('message', (message: ToMember, socket) => {
      if (message === 'dismissed') resolve();
      if (message === 'ping' && !isLeaving) tell('ready');
      if (message !== 'connection') return;
      // Before anything is read: until the primary hears this, it may still give the connection to another member.
      tell('taken');
      if (socket instanceof Socket) front.server.accept(socket);
    });
  });
  serve(app, {
    front,
    callers,
    scrapeAll: askerOf<string, Figures>(process, () => app.metrics.figures(), SCRAPE_MS),
    closePort() {
      isLeaving = true;
      tell('leaving');
      return dismissed;
    },
  });
  tell('ready');
}
