import { conflict } from '../../platform/errors.ts';
import { fallbackOf } from '../catalog/model.ts';
import type { Outcome } from './outcome.ts';

/** These rules are checked on the result of a whole edit, so that one catalog file can move the mark to another package. */
export function refuseBrokenFallback({ before, after, edited }: Omit<Outcome, 'changes'>): void {
  const [old, marked] = [fallbackOf(before), [...after.package.values()].filter(({ isFallback }) => isFallback)];
  const [fallback, second] = marked;
  if (second) {
    const keys = marked.map(({ key }) => key).join(' and ');
    throw conflict(
      'second_fallback',
      `only one package can be the fallback, not ${keys}; unmark ${(old ?? second).key} first`,
    );
  }
  if (old && !fallback && !after.package.has(old.key)) {
    throw conflict('is_fallback', `package ${old.key} cannot be deleted while it is the fallback; unmark it first`);
  }
  if (!fallback) return;
  const { key } = fallback;
  if (!fallback.isActive) throw conflict('is_fallback', `package ${key} must be active while it is the fallback`);
  if (edited.repins?.some((repin) => repin.kind === 'package' && repin.key === key && repin.action === 'keep')) {
    throw conflict(
      'is_fallback',
      `package ${key} is the fallback, which has no terms to leave as they are; use applyTo: all`,
    );
  }
}
