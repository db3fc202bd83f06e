import { expect } from 'vitest';
import { Refusal } from '../reference/outcomes.ts';

export function predict(action) {
  try {
    return { status: 200, result: action() };
  } catch (thrown) {
    if (thrown instanceof Refusal) return thrown;
    throw thrown;
  }
}

export function expectStatus({ status, error }, predicted) {
  const reasons = `Core: ${error?.message ?? 'accepted'}; reference: ${predicted.why ?? 'accepted'}`;
  expect(status === 201 ? 200 : status, reasons).toBe(predicted.status);
  return predicted.status === 200;
}

export const post = ({ send, companyIds }, { company }, path, body) =>
  send('POST', `/companies/${companyIds[company]}/${path}`, body);
