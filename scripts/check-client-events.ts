import type { WebhookEvent } from '../client/src/webhook-events.ts';
import type { CoreEvent } from '../src/platform/events.ts';

// Only the type checker reads this. It fails if the client's webhook types drift from what Core sends.

type Sent = Exclude<CoreEvent, { type: 'terms.changed' }>;

export const clientKnowsAll: (event: Sent) => WebhookEvent = (event) => event;
export const coreSendsAll: (event: WebhookEvent) => Sent = (event) => event;
