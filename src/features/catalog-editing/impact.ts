import { keysOf, sortedSet } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { ModuleChange, OwnershipChange } from '../ledger/model/comparison.ts';
import type { CatalogWarning } from './warnings.ts';

const SAMPLE_SIZE = 10;

export interface Effect {
  key: string;
  effect: 'gained' | 'lost' | 'limit_changed';
  companies: number;
}

/** What a change does to companies. */
export class Impact implements ModuleChange {
  affectedCompanies = 0;
  readonly effects = new Map<string, Effect>();
  readonly sample: (OwnershipChange & { companyId: Uuid })[] = [];
  warnings: CatalogWarning[] = [];

  get modulesGained(): string[] {
    return this.#keysWith('gained');
  }

  get modulesLost(): string[] {
    return this.#keysWith('lost');
  }

  add(companyId: Uuid, change: OwnershipChange): void {
    if (this.affectedCompanies++ < SAMPLE_SIZE) this.sample.push({ companyId, ...change });
    const keysByEffect = {
      gained: change.modulesGained,
      lost: change.modulesLost,
      limit_changed: change.limitsChanged.map(({ resourceKey }) => resourceKey),
    };
    for (const effect of keysOf(keysByEffect)) {
      for (const key of keysByEffect[effect]) {
        const name = `${effect} ${key}`;
        this.effects.set(name, { key, effect, companies: (this.effects.get(name)?.companies ?? 0) + 1 });
      }
    }
  }

  #keysWith(wanted: Effect['effect']): string[] {
    return sortedSet([...this.effects.values()].flatMap(({ key, effect }) => (effect === wanted ? key : [])));
  }
}
