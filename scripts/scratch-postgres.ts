import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type EmbeddedPostgres, startEmbeddedPostgres } from '../src/platform/embedded/postgres.ts';

/** A temporary folder that an embedded server started by root can still enter. */
export function scratchFolder(parent = tmpdir()): string {
  const folder = mkdtempSync(join(parent, 'platform-core-'));
  chmodSync(folder, 0o755);
  return folder;
}

/** An embedded server whose files are deleted when it stops. */
export async function startScratchPostgres(
  settings?: Record<string, string>,
  parent?: string,
): Promise<EmbeddedPostgres> {
  const folder = scratchFolder(parent);
  const postgres = await startEmbeddedPostgres(folder, settings);
  return {
    ...postgres,
    async stop() {
      await postgres.stop();
      for (const path of [postgres.directory, folder]) rmSync(path, { recursive: true, force: true });
    },
  };
}
