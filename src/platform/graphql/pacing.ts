import type { GraphQLResolveInfo } from 'graphql';
import type { Budget } from '../requests/budget.ts';
import { VALUES_PER_TURN } from '../requests/turns.ts';
import { countSelected } from './selection.ts';

/**
 * Counts a list against the request's budget before its items are resolved, and holds back those of
 * a long answer until their turn. Past the budget a list is empty, and the answer is never sent.
 */
export function paced(list: unknown, budget: Budget, info: GraphQLResolveInfo): unknown {
  if (list instanceof Promise) return list.then((items) => paced(items, budget, info));
  if (!Array.isArray(list) || list.length === 0) return list;
  const valuesPerItem = countSelected(info) + 1;
  const itemsPerTurn = Math.ceil(VALUES_PER_TURN / valuesPerItem);
  if (list.length <= itemsPerTurn) return whenDue(budget.produce(list.length * valuesPerItem), budget, () => list);

  const turns: (Promise<void> | undefined)[] = [];
  for (let left = list.length; left > 0; left -= itemsPerTurn) {
    turns.push(budget.produce(Math.min(left, itemsPerTurn) * valuesPerItem));
  }
  const [first] = turns;
  return whenDue(first, budget, () =>
    list.map((item, index) => {
      const turn = turns[Math.floor(index / itemsPerTurn)];
      return turn && turn !== first ? turn.then(() => item) : item;
    }),
  );
}

function whenDue(turn: Promise<void> | undefined, budget: Budget, items: () => unknown[]): unknown {
  if (turn) return turn.then(() => whenDue(undefined, budget, items));
  return budget.failure ? [] : items();
}
