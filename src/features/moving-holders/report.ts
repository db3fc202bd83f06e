import { LIMITS } from '../../platform/limits.ts';
import { compareText, sortedSet } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { LimitChange, OwnershipChange } from '../ledger/model/comparison.ts';
import type { SkipReason } from './model.ts';

export interface Skipped {
  companyId: Uuid;
  reason: SkipReason;
}

export interface BatchResult {
  /** One for each company that was moved, or in a dry run can be. */
  changes: OwnershipChange[];
  skipped: Skipped[];
  lockedCount: number;
}

/** What one call has done. Its lists are bounded, however many companies it looks at. */
export class MoveReport implements OwnershipChange {
  moved = 0;
  remaining = 0;
  skippedCount = 0;
  skipped: Skipped[] = [];
  modulesGained: string[] = [];
  modulesLost: string[] = [];
  readonly #limitChanges = new Map<string, LimitChange>();

  get limitsChanged(): LimitChange[] {
    return [...this.#limitChanges.values()].sort((a, b) => compareText(a.resourceKey, b.resourceKey));
  }

  addMoved(batch: BatchResult): void {
    this.moved += batch.changes.length;
    this.#add(batch);
  }

  addRemaining(batch: BatchResult): void {
    this.remaining += batch.changes.length;
    this.#add(batch);
  }

  #add({ changes, skipped, lockedCount }: BatchResult): void {
    this.remaining += lockedCount;
    this.skippedCount += skipped.length;
    // A call may begin at any company, and must list the same companies wherever it began.
    this.skipped = [...this.skipped, ...skipped]
      .sort((a, b) => compareText(a.companyId, b.companyId))
      .slice(0, LIMITS.holdersMovedAtOnce);
    for (const change of changes) this.#addChange(change);
  }

  #addChange({ modulesGained, modulesLost, limitsChanged }: OwnershipChange): void {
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
