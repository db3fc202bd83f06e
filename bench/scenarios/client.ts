import { setTimeout as sleep } from 'node:timers/promises';
import { type Client, createClient } from '../../client/src/index.ts';
import { companyId } from '../dataset.ts';
import { median, printTarget } from '../measure.ts';
import type { Scenario } from '../scenario.ts';
import { KEY, startCore } from '../servers.ts';

/** One check after another, round and round the companies. */
async function checksPerSecond(client: Client, ids: string[], seconds: number): Promise<number> {
  const began = performance.now();
  let checks = 0;
  for (; performance.now() < began + seconds * 1000; checks += ids.length) {
    for (const id of ids) await client.hasModule(id, 'ai');
    // Checks from memory never yield, and the stream must be heard.
    await sleep(0);
  }
  return checks / ((performance.now() - began) / 1000);
}

export const client: Scenario = async ({ dataset, pace, use }) => {
  const { url } = await use(startCore(dataset));
  const ids = Array.from({ length: Math.min(2000, dataset.companies) }, (_, index) => companyId(index + 1));
  const [asking, caching] = [createClient({ url, apiKey: KEY }), createClient({ url, apiKey: KEY, cache: true })];
  const rounds: { asked: number; cached: number }[] = [];
  while (rounds.length <= pace.rounds) {
    rounds.push({
      asked: await checksPerSecond(asking, ids, pace.seconds),
      cached: await checksPerSecond(caching, ids, pace.seconds),
    });
  }
  caching.close();
  const [asked = 0, cached = 0] = (['asked', 'cached'] as const).map((way) =>
    median(rounds.slice(1).map((round) => round[way])),
  );
  console.log(
    `\nThe client's hasModule, one at a time\n  asking ${Math.round(asked)}/s, cached ${Math.round(cached)}/s`,
  );
  printTarget(
    'a cached check',
    rounds.slice(1).map((round) => round.cached / round.asked),
    { atLeast: 100 },
  );
};
