import { coerceInputValue, type GraphQLSchema, isInputType, type OperationDefinitionNode, typeFromAST } from 'graphql';
import type { Mistake } from '../../platform/errors.ts';
import { LIMITS } from '../../platform/limits.ts';
import { formatPath } from '../../platform/values/objects.ts';
import { withRuleMistakes } from '../mistakes.ts';

const ENOUGH = new Error('enough mistakes');

/** All that is wrong with the variables that have a value of the wrong type, by its path inside each. */
export function mistakesInVariables(
  schema: GraphQLSchema,
  { variableDefinitions = [] }: OperationDefinitionNode,
  values: Record<string, unknown>,
): Mistake[] {
  const all: Mistake[] = [];
  for (const { variable, type: node } of variableDefinitions) {
    const [type, name] = [typeFromAST(schema, node), variable.name.value];
    if (!isInputType(type) || !Object.hasOwn(values, name) || all.length >= LIMITS.mistakesListed) continue;
    const misfits: Mistake[] = [];
    try {
      const rest = coerceInputValue(values[name], type, (steps, _, { message: problem }) => {
        // A field that is missing or unknown is reported at the object that has it.
        const field = /^Field "(\w{1,64})"/.exec(problem)?.[1];
        const path = formatPath(field ? [...steps, field] : steps) || name;
        const message = `${path}: ${problem.slice(0, LIMITS.textLength)}`;
        if (misfits.push({ path, message }) === LIMITS.mistakesListed) throw ENOUGH;
      });
      if (misfits.length > 0) all.push(...withRuleMistakes(misfits, rest, type));
    } catch (error) {
      if (error !== ENOUGH) throw error;
      all.push(...misfits);
    }
  }
  return all.slice(0, LIMITS.mistakesListed);
}
