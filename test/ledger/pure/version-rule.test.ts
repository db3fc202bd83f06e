import { test } from 'vitest';
import { feb } from '../../support/stories.ts';
import { customer, useLedger } from './stories.ts';

const ledger = useLedger();

test('repeating an upsert that switches a term off with the end of its booked cancellation is no bump', () => {
  const acme = customer(ledger);
  acme.start('pro');
  acme.cancel({ at: feb(1) });
  const stop = () => acme.upsert({ packageKey: 'pro', status: 'cancelled', endsAt: feb(1) });
  stop();
  acme.expectNoChange(stop);
});
