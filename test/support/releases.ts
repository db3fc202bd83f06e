import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { createDatabase, takeClock } from './database.ts';
import { connect, runSql } from './sql.ts';

/**
 * A database that an earlier release wrote, and what that release went on to answer, by clock, company and path.
 * The first clock is that of the dump. A path is under its company's, unless it begins with a slash.
 */
export function keptRelease(commit) {
  const fixture = (type) => readFileSync(new URL(`../fixtures/${commit}.${type}`, import.meta.url), 'utf8');
  const recorded = JSON.parse(fixture('json'));
  const [dumpedAt] = Object.keys(recorded);
  const idOf = (name) => recorded[dumpedAt][name].entitlements.companyId;
  const pathOf = (name, rest) => (rest.startsWith('/') ? rest : `/companies/${idOf(name)}/${rest}`);

  /** The clock is stopped first, because a Core that starts settles whoever is due. */
  async function restore(now = dumpedAt) {
    const databaseUrl = await createDatabase({ empty: true });
    const client = await connect(databaseUrl);
    await client.query(fixture('sql')).finally(() => client.end());
    return { databaseUrl, clock: await takeClock(databaseUrl, now) };
  }

  /** Moves the clock through the rest of the recording. Entitlements must be the same; other answers may gain fields. */
  async function expectRecordedAnswers(core, clock) {
    for (const [now, companies] of Object.entries(recorded).filter(([now]) => Date.parse(now) >= clock.ms)) {
      await clock.set(now);
      const checks = Object.entries(companies).map(async ([name, answers]) => {
        for (const [path, expected] of Object.entries(answers)) {
          const answer = expect.soft(await core.get(pathOf(name, path)), `${name} ${path} on ${now}`);
          if (/^entitlements($|\?)/.test(path)) answer.toEqual(expected);
          else answer.toMatchObject(expected);
        }
      });
      await Promise.all(checks);
    }
  }

  return { recorded, dumpedAt, idOf, pathOf, restore, expectRecordedAnswers };
}

/** A webhook's task is named after its URL, and a test's receiver has another port than the dump's had. */
export async function redirectWebhooks(databaseUrl, schema, receiver) {
  const task = `webhook:${hash('sha256', receiver.url).slice(0, 16)}`;
  await runSql(
    databaseUrl,
    `update ${schema}._private_tasks set identifier = '${task}' where identifier like 'webhook:%';
     update failed_deliveries set task = '${task}'`,
  );
}

/** The queue goes by the real clock, so this ends every wait and ages every lock, whatever today's date is. */
export function makeJobsDue(databaseUrl, schema) {
  return runSql(
    databaseUrl,
    `update ${schema}._private_jobs
     set run_at = now(), locked_at = case when locked_at is not null then now() - interval '1 minute' end`,
  );
}
