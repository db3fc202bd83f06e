import { isDeepStrictEqual } from 'node:util';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Code-point order, so that sorting by key is the same on every machine. */
export function compareText(a: string, b: string): number {
  return a === b ? 0 : a < b ? -1 : 1;
}

export function sortedSet(texts: Iterable<string>): string[] {
  return [...new Set(texts)].sort();
}

export function without<Item>(items: readonly Item[], unwanted: readonly Item[]): Item[] {
  // Most lists are a few items, for which a set costs more than it saves.
  if (unwanted.length < 32) return items.filter((item) => !unwanted.includes(item));
  const set = new Set(unwanted);
  return items.filter((item) => !set.has(item));
}

export function hasId(items: readonly { id: string }[], id: string): boolean {
  return items.some((item) => item.id === id);
}

/** The items of `after` that are new, or whose contents differ from those of the item with the same id in `before`. */
export function changedItems<Item extends { id: string }>(before: readonly Item[], after: readonly Item[]): Item[] {
  const oldOf = new Map(before.map((item) => [item.id, item]));
  return after.filter((item) => {
    const old = oldOf.get(item.id);
    return !old || !haveSameFields(old, item);
  });
}

/** A deep comparison that is quick for flat objects, and stops at the first field that differs. */
export function haveSameFields<Item extends object>(a: Item, b: Item): boolean {
  if (a === b) return true;
  for (const field in b) {
    const value = b[field];
    if (a[field] !== value && !(typeof value === 'object' && isDeepStrictEqual(a[field], value))) return false;
  }
  return Object.keys(a).length === Object.keys(b).length;
}

/** A patch's rule for one field: omitted keeps, anything else (null too) replaces. */
export function patched<Value>(sent: Value | undefined, stored: Value): Value {
  return sent === undefined ? stored : sent;
}

/** `addresses[1].type` */
export function formatPath(path: readonly PropertyKey[]): string {
  return path
    .map((step, index) => (typeof step === 'number' ? `[${step}]` : `${index ? '.' : ''}${String(step)}`))
    .join('');
}

export function keysOf<Key extends string>(record: Record<Key, unknown>): Key[] {
  return Object.keys(record).filter((key): key is Key => key in record);
}

/** The same record with each value replaced. */
export function mapValues<Key extends string, From, To>(
  record: Record<Key, From>,
  convert: (value: From, key: Key) => To,
): Record<string, To> {
  return Object.fromEntries(keysOf(record).map((key) => [key, convert(record[key], key)]));
}

export function pick<Source, Key extends keyof Source>(
  source: Source,
  keys: readonly Key[],
): Partial<Pick<Source, Key>> {
  const picked: Partial<Pick<Source, Key>> = {};
  for (const key of keys) picked[key] = source[key];
  return picked;
}

/** A function of an object that never changes, computed once for each. */
export function memoised<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new WeakMap<Key, Value>();
  return (key) => {
    const value = values.get(key) ?? compute(key);
    values.set(key, value);
    return value;
  };
}
