import { randomUUID } from 'node:crypto';
import type { Outbox, Services } from '../../platform/context.ts';
import { conflict } from '../../platform/errors.ts';
import type { Destination } from './destination.ts';

export function outboxFor(destinations: Destination[]): Outbox {
  return {
    labels: new Map(destinations.map(({ task, label }) => [task, label])),
    async publish({ db, services }, events, { isQuiet } = { isQuiet: false }) {
      const wanted = destinations.filter(({ channel }) => !isQuiet || channel !== 'email');
      if (wanted.length === 0) return;
      const jobs = events().flatMap((event) => {
        const payload = { eventId: randomUUID(), event };
        return wanted.filter((destination) => destination.wants(event)).map(({ task }) => ({ task, payload }));
      });
      await services.queue.add(db, jobs);
    },
  };
}

export function requireDestination({ outbox }: Services, task: string, label: string): void {
  if (!outbox.labels.has(task)) throw conflict('not_configured', `the destination ${label} is no longer configured`);
}
