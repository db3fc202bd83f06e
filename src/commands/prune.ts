import type { App } from '../app.ts';
import { prune } from '../features/retention/prune.ts';
import type { Records } from '../features/retention/records.ts';
import { systemContext } from '../platform/context.ts';
import { StartupError } from '../platform/errors.ts';

/** Each kind of record gets a line: on standard output, or on standard error if it failed. */
export async function pruneAloud({ services }: App, kinds: Records[], isDryRun: boolean): Promise<void> {
  const failed: string[] = [];
  for await (const { name, before, count, failure } of prune(systemContext(services, 'prune'), kinds, isDryRun)) {
    if (failure === undefined) {
      console.log(`${name}: ${count} from before ${before} ${isDryRun ? 'would be deleted' : 'deleted'}`);
    } else {
      failed.push(name);
      console.error(`platform-core: ${name} failed with ${count} ${isDryRun ? 'counted' : 'deleted'}: ${failure}`);
    }
  }
  if (failed.length > 0) throw new StartupError(`prune did not finish ${failed.join(', ')}; it can be run again`);
}
