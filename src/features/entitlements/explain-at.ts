import type { Module } from '../catalog/model.ts';
import { blocksOf } from '../ledger/model/holdings.ts';
import { stops } from '../ledger/model/resolve.ts';
import { isFallbackSource, moduleKeysOf } from '../ledger/model/sources.ts';
import { isHeld } from '../ledger/model/term.ts';
import type { ViewAt } from '../ledger/read.ts';
import { blankFor, type Explanation, explainer } from './explain.ts';

/**
 * Explains another instant with the rules of today's. What the company owned then is certain, but the catalog of that
 * time is not kept, so an explanation that does not fit the facts is dropped.
 */
export function explainerAt(view: ViewAt): (module: Module) => Explanation {
  const explain = explainer(view, view.past);
  const enabled = new Set(view.owned.modules);
  return (module) => {
    const why = explain(view.catalog.module.get(module.key) ?? module);
    const isEnabled = enabled.has(module.key);
    const fits = isEnabled === (why.reason === null) && !(view.isPast && mayOnlySeemEnded(why, view));
    return fits ? { ...why, module } : { ...blankFor(module), reason: isEnabled ? null : 'unknown' };
  };
}

/**
 * Pro gave `finance` and was paused or blocked in January. In March, `finance` was taken out of Pro. By today's catalog
 * nothing gave `finance` in January, so the module seems to have ended then, though Pro had not ended.
 */
function mayOnlySeemEnded({ reason, cause, module }: Explanation, { holdings, catalog }: ViewAt): boolean {
  if (reason !== 'ended') return false;
  if (cause && moduleKeysOf(cause, catalog).includes(module.key)) return false;
  if (cause) return !isFallbackSource(cause) && isHeld(cause) && !cause.inForceSince;
  return blocksOf(holdings).some((block) => block.inForceSince && stops(block, module.key));
}
