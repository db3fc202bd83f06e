import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { startEmbeddedPostgres } from '../../src/platform/embedded/postgres.ts';
import { childrenOf, signalIfAlive, usedDataFolder } from './process.ts';
import { runSql } from './sql.ts';

/** A PostgreSQL server of the test's own, to which it can do what befalls real ones. */
export async function startOwnServer() {
  const folder = usedDataFolder();
  let postgres = await startEmbeddedPostgres(folder, { fsync: 'off' });
  const { url, directory } = postgres;
  const postmaster = () => Number.parseInt(readFileSync(join(directory, 'postmaster.pid'), 'utf8'), 10);
  let frozen = [];

  /** The embedded server is started again whenever it ends. */
  async function endBy(signal) {
    const ended = postmaster();
    process.kill(ended, signal);
    const isBack = async () => postmaster() !== ended && (await server.sql('select'));
    await vi.waitUntil(() => isBack().catch(() => false), { timeout: 30_000 });
  }

  const server = {
    url,
    directory,
    sql: (query) => runSql(url, query),
    async stop() {
      await postgres?.stop();
      postgres = undefined;
    },
    /** Starts it, with other settings if given. */
    async restart(settings = {}) {
      await server.stop();
      postgres = await startEmbeddedPostgres(folder, { fsync: 'off', port: new URL(url).port, ...settings });
    },
    /** As `pg_ctl restart -m fast`. */
    restartFast: () => endBy('SIGINT'),
    /** It ends with no checkpoint and no word to its clients, and recovers from its log. */
    crash: () => endBy('SIGQUIT'),
    freeze() {
      process.kill(postmaster(), 'SIGSTOP');
      frozen = [postmaster(), ...childrenOf(postmaster())];
      for (const pid of frozen) signalIfAlive(pid, 'SIGSTOP');
    },
    thaw() {
      for (const pid of frozen.splice(0)) signalIfAlive(pid, 'SIGCONT');
    },
  };
  onTestFinished(() => {
    server.thaw();
    return server.stop();
  });
  return server;
}
