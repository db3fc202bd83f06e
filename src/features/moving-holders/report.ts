import { LIMITS } from '../../platform/limits.ts';
import { compareText, sortedSet } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { LimitChange, OwnershipChange } from '../ledger/model/comparison.ts';
import type { SkipReason } from './model.ts';

export interface Skipped {
  companyId: Uuid;
  reason: SkipReason;
}

/** What one call has done. Its lists are bounded, however many companies it looks at. */
export class MoveReport implements OwnershipChange {
  moved = 0;
  remaining = 0;
  skippedCount = 0;
  readonly skipped: Skipped[] = [];
  modulesGained: string[] = [];
  modulesLost: string[] = [];
  readonly #limitChanges = new Map<string, LimitChange>();

  get limitsChanged(): LimitChange[] {
    return [...this.#limitChanges.values()].sort((a, b) => compareText(a.resourceKey, b.resourceKey));
  }

  addSkipped(skipped: Skipped): void {
    if (this.skippedCount++ < LIMITS.holdersMovedAtOnce) this.skipped.push(skipped);
  }

  addChange({ modulesGained, modulesLost, limitsChanged }: OwnershipChange): void {
    this.modulesGained = sortedSet([...this.modulesGained, ...modulesGained]);
    this.modulesLost = sortedSet([...this.modulesLost, ...modulesLost]);
    // Quantities make a limit differ from holder to holder, so each resource shows its steepest fall.
    for (const change of limitsChanged) {
      const known = this.#limitChanges.get(change.resourceKey);
      if (!known || fallOf(change) > fallOf(known)) this.#limitChanges.set(change.resourceKey, change);
    }
  }
}

function fallOf({ before, after }: LimitChange): number {
  return (before ?? Infinity) - (after ?? Infinity);
}
