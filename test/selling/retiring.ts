import { feb } from '../support/stories.ts';
import { shopper } from './shop.ts';

export const price = (priceMinor, currency, billingInterval) => ({ priceMinor, currency, billingInterval });

/** A monthly package that gives `basic` and `market`, with ways to sell it and to move its holders. */
export async function retiring(core, fields = {}) {
  const { id, key } = await core.create('package', {
    ...price(99, 'USD', 'monthly'),
    moduleKeys: ['basic', 'market'],
    ...fields,
  });
  const path = `/catalog/packages/${id}`;
  return {
    key,
    path,
    move: (body, query = '') => core.post(`${path}/move-holders${query}`, { toPackageKey: 'pro', ...body }),
    async holder(term) {
      const acme = await shopper(core);
      await acme.start(key, { paidUntil: feb(1), ...term });
      return acme;
    },
  };
}
