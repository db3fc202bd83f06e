import { coerceInputValue, type GraphQLInputType, getNullableType, isInputObjectType } from 'graphql';
import { type CoreError, type Mistake, mistakes, mistakesIn } from '../../platform/errors.ts';

/**
 * The error for a body that has fields of the wrong type. Such a body never reaches its operation,
 * so the rules are tried here on the fields that are left, and a form hears of everything at once.
 */
export function withRuleMistakes(misfits: Mistake[], rest: unknown, type: GraphQLInputType | undefined): CoreError {
  const bare = type && getNullableType(type);
  if (!isInputObjectType(bare)) return mistakes(misfits);
  const { error } = bare.extensions.schema?.safeParse(coerceInputValue(rest, bare, () => {})) ?? {};
  const isKnown = ({ path }: Mistake) =>
    !path ||
    misfits.some(
      (misfit) => misfit.path === '' || `${path}.`.startsWith(`${misfit.path}.`) || path.startsWith(`${misfit.path}[`),
    );
  return mistakes([...misfits, ...mistakesIn(error?.issues ?? []).filter((mistake) => !isKnown(mistake))]);
}
