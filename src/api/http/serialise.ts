import type { Budget } from '../../platform/requests/budget.ts';
import { BYTES_PER_TURN, nextTurn } from '../../platform/requests/turns.ts';
import { isRecord } from '../../platform/values/objects.ts';
import type { Content } from './content.ts';

/** `JSON.stringify` for plain data, counted against the budget. A large value is written a slice at a time. */
export function serialise(value: unknown, budget: Budget): Content | Promise<Content> {
  if (roomAfter(value, BYTES_PER_TURN) < 0) return serialiseInTurns(value, budget);
  return JSON.stringify(value);
}

async function serialiseInTurns(value: unknown, budget: Budget): Promise<Content> {
  const slices: Buffer[] = [];
  let slice = '';
  const flush = () => {
    const bytes = Buffer.from(slice);
    budget.answerWith(bytes.length);
    budget.check();
    slices.push(bytes);
    slice = '';
  };
  for (const piece of piecesOf(value)) {
    slice += piece;
    if (slice.length < BYTES_PER_TURN) continue;
    flush();
    await nextTurn();
  }
  flush();
  return slices;
}

function* piecesOf(value: unknown): Generator<string> {
  if (typeof value !== 'object' || value === null || roomAfter(value, BYTES_PER_TURN) >= 0) {
    return yield JSON.stringify(value ?? null);
  }
  const isList = Array.isArray(value);
  let separator = isList ? '[' : '{';
  for (const [key, child] of Object.entries(value)) {
    if (child === undefined && !isList) continue;
    yield isList ? separator : `${separator}${JSON.stringify(key)}:`;
    yield* piecesOf(child);
    separator = ',';
  }
  yield isList ? ']' : '}';
}

/** Roughly what is left of `room` once the value is written. It stops looking when that is negative. */
function roomAfter(value: unknown, room: number): number {
  if (typeof value === 'string') return room - value.length;
  let left = room - 4;
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length && left >= 0; index++) left = roomAfter(value[index], left - 1);
  } else if (isRecord(value)) {
    // Unlike Object.values, this allocates nothing.
    for (const key in value) if (left >= 0) left = roomAfter(value[key], left - key.length - 4);
  }
  return left;
}
