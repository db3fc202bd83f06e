import { holdLock } from '../support/locks.ts';

/** Holds a company's row, as a write does that has not committed. */
export function holdCompany(core, id) {
  return holdLock(core.databaseUrl, 'select from company_entitlement_versions where company_id = $1 for update', [id]);
}

/**
 * Lets a request answer if it would. One that waits may do so in Core's memory, where no lock shows it, so this
 * stops once many later requests have overtaken it.
 */
export async function answeredOrOvertaken(core, request) {
  let isAnswered = false;
  Promise.allSettled([request]).then(() => {
    isAnswered = true;
  });
  for (let count = 0; count < 25 && !isAnswered; count++) await core.query('{ companies(first: 1) { nodes { id } } }');
}
