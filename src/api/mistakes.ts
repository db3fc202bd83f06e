import { type GraphQLInputType, getNullableType, isInputObjectType } from 'graphql';
import { type Mistake, mistakesIn } from '../platform/errors.ts';

/**
 * An input that has fields of the wrong type never reaches its resolver. So the rules are tried here
 * on the `rest` of it, and a form hears of everything at once.
 */
export function withRuleMistakes(misfits: Mistake[], rest: unknown, type: GraphQLInputType): Mistake[] {
  const bare = getNullableType(type);
  const issues = (isInputObjectType(bare) && bare.extensions.schema?.safeParse(rest).error?.issues) || [];
  const isWithin = (path: string, outer: string) => `${path}.`.startsWith(`${outer}.`) || path.startsWith(`${outer}[`);
  const isNew = ({ path }: Mistake) => path && !misfits.some((misfit) => isWithin(path, misfit.path));
  return [...misfits, ...mistakesIn(issues).filter(isNew)];
}
