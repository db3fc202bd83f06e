import { expect } from 'vitest';
import { expectModuleFilters } from '../checks.ts';
import { checkMappable, edit, migrateHolders, moveMark, patchProduct, replaceList } from '../reference/catalog.ts';
import { fallbackOf } from '../reference/company.ts';
import { leaveOutIf } from '../reference/outcomes.ts';
import { expectStatus, predict } from './calls.ts';

/** The dry run of a catalog change must count the bumps that follow. */
async function editCatalog(stage, { key, body, dryRunFirst }, method, suffix, action) {
  const { send, paths } = stage;
  const predicted = predict(action);
  const preview = dryRunFirst && (await send(method, `${paths[key]}${suffix}?dryRun=true`, body));
  if (preview) expect(preview.data?.affectedCompanies, `dry run: ${preview.error?.message}`).toBe(predicted.result);
  const isAccepted = expectStatus(await send(method, paths[key] + suffix, body), predicted);
  if (dryRunFirst) await expectModuleFilters(stage);
  return isAccepted;
}

export const CATALOG_STEPS = {
  map: (stage, step) =>
    editCatalog(stage, step, 'PUT', '/modules', () => {
      const { moduleKeys, applyTo } = step.body;
      checkMappable(stage.world, moduleKeys, stage.world.products[step.key].modules);
      return replaceList(stage.world, step.key, 'modules', moduleKeys, applyTo);
    }),
  setRules: (stage, step) =>
    editCatalog(stage, step, 'PUT', '/rules', () =>
      replaceList(stage.world, step.key, 'rules', step.body.rules, step.body.applyTo),
    ),
  migrate: (stage, step) =>
    editCatalog(stage, step, 'POST', '/migrate-holders', () => migrateHolders(stage.world, step.key)),
  async moveMark(stage, { key }) {
    const [from, to] = [fallbackOf(stage.world), stage.world.products[key]];
    leaveOutIf(!from || from === to, 'no mark to move');
    const packages = [to, from].map(({ key }) => ({ key, name: 'package', isFallback: key === to.key }));
    const predicted = predict(() => moveMark(stage.world, from, to));
    const isAccepted = expectStatus(await stage.send('POST', '/catalog/apply', { catalog: { packages } }), predicted);
    await expectModuleFilters(stage);
    return isAccepted;
  },
  patch: (stage, step) =>
    editCatalog(stage, step, 'PATCH', '', () => {
      const { world } = stage;
      const entry = world.modules[step.key] ?? world.resources[step.key];
      return edit(world, () => (entry ? Object.assign(entry, step.body) : patchProduct(world, step.key, step.body)));
    }),
};
