import pg from 'pg';
import { weightOfJson } from '../input/json.ts';
import type { Budget } from '../requests/budget.ts';
import { BYTES_PER_TURN } from '../requests/turns.ts';
import { instantFromPostgres } from '../values/time.ts';

const { TIMESTAMPTZ, INT8, NUMERIC, JSON: JSON_TEXT, JSONB } = pg.types.builtins;

/** About what a value costs in memory beside its text. */
const BYTES_PER_COLUMN = 24;

type Parser = (text: string) => unknown;

// Inputs keep the numbers within what a JavaScript number holds exactly.
const PARSERS: Record<number, Parser> = { [TIMESTAMPTZ]: instantFromPostgres, [INT8]: Number, [NUMERIC]: Number };

function parserOf(type: number): Parser {
  return PARSERS[type] ?? pg.types.getTypeParser(type);
}

export const columnTypes: pg.CustomTypesConfig = { getTypeParser: parserOf };

/**
 * Parsers that count each value as it arrives. A long result is read a slice in each turn, and one
 * that is too large for the budget is never held whole.
 */
export function countingTypes(budget: Budget, source: { waitForTurn(): void; abort(): void }): pg.CustomTypesConfig {
  let bytesThisTurn = 0;
  return {
    getTypeParser(type: number) {
      const parse = parserOf(type);
      const isJson = type === JSON_TEXT || type === JSONB;
      return (text: string) => {
        const bytes = BYTES_PER_COLUMN + (isJson ? weightOfJson(text) : text.length);
        budget.loadBytes(bytes);
        if (budget.failure) {
          source.abort();
          throw budget.failure;
        }
        bytesThisTurn += bytes;
        if (bytesThisTurn > BYTES_PER_TURN) {
          bytesThisTurn = 0;
          source.waitForTurn();
        }
        return parse(text);
      };
    },
  };
}
