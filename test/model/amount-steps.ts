import fc from 'fast-check';
import { expect } from 'vitest';
import { spell } from '../support/database.ts';
import { agree, applyTo, hours, index, pathOf, previewThenChange, withDates } from './step-tools.ts';

const rule = fc.record({ value: fc.constantFrom(0, 2, 3, 5, 8, 13, -1), perUnit: fc.boolean() });
/** One, or none, for each of the model's resources. */
const rules = fc.tuple(fc.option(rule), fc.option(rule));

function rulesFor(model, drawn) {
  return drawn.flatMap((amount, at) =>
    amount ? { resourceKey: model.resources[at].key, value: amount.value, perUnit: amount.perUnit } : [],
  );
}

export const AMOUNT_STEPS = {
  setRules: {
    weight: 2,
    draw: { product: index(6), rules, applyTo },
    run({ core, model, product, applyTo, ...drawn }) {
      const rules = rulesFor(model, drawn.rules);
      return previewThenChange(core, 'PUT', `${pathOf(product)}/rules`, { rules, applyTo }, () =>
        model.replace(product, 'rules', 'pinnedRules', rules, applyTo),
      );
    },
  },
  restack: {
    weight: 1,
    draw: { pick: index(2), stacking: fc.constantFrom('additive', 'maximum', 'replace') },
    run({ core, model, pick, stacking }) {
      const resource = model.resources[pick];
      return previewThenChange(core, 'PATCH', pathOf(resource), { stacking }, () =>
        model.edit(() => Object.assign(resource, { stacking })),
      );
    },
  },
  grant: {
    weight: 2,
    draw: { company: index(2), pick: index(4), rules, dates: fc.record({ startsAt: hours, endsAt: hours }) },
    async run({ core, model, company, pick, rules, dates }) {
      const gift = { moduleKeys: [[...model.modules.keys()][pick]], rules: rulesFor(model, rules) };
      const response = await core.send('POST', `/companies/${company.id}/grants`, {
        ...gift,
        ...withDates(model, dates, spell),
        reason: 'other',
      });
      await agree(response, () => model.grant(company, response.data?.id, { ...gift, ...withDates(model, dates) }));
    },
  },
  revoke: {
    weight: 1,
    draw: { company: index(2) },
    async run({ core, model, company }) {
      const grant = company.rows.findLast((row) => row.kind === 'grant');
      if (grant)
        await agree(core.send('POST', `/companies/${company.id}/grants/${grant.key}/revoke`), () =>
          model.revoke(company, grant),
        );
    },
  },
  use: {
    weight: 6,
    draw: { company: index(2), pick: index(2), quantity: fc.constantFrom(1, 2, 3, 5, -2) },
    async run({ core, model, company, pick, quantity }) {
      const resource = model.resources[pick];
      const response = await core.send('POST', `/companies/${company.id}/usage`, {
        resourceKey: resource.key,
        quantity,
      });
      await agree(response, () => expect(response.data).toEqual(model.use(company, resource, quantity)));
    },
  },
};
