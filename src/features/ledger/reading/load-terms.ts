import { companyRowsLoader } from '../../../platform/graphql/loaders.ts';
import { compareText } from '../../../platform/objects.ts';
import { selectTerms } from '../select-terms.ts';
import { ensureSettled } from './read-current.ts';

/** The settled terms of a company, by key. */
export const loadTerms = companyRowsLoader('terms', async (context, ids) => {
  await ensureSettled(context, ids);
  return (await selectTerms(context.db, { ids })).sort((a, b) => compareText(a.key, b.key));
});
