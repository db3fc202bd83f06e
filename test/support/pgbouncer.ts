import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { freePort } from '../../src/platform/embedded/free-port.ts';
import { findProgram, need } from './browser.ts';
import { tempFolder } from './process.ts';
import { runSql } from './sql.ts';

/** A real pooler in transaction mode in front of a database. It returns the pooler's URL. */
export async function startPgBouncer(context, databaseUrl, moreSettings = '') {
  const program = findProgram('pgbouncer');
  need(context, program, 'pgbouncer is not installed');
  const { hostname, port, username, password, pathname } = new URL(databaseUrl);
  const listenPort = await freePort();
  const config = join(tempFolder(), 'pgbouncer.ini');
  const login = `user=${username} ${password && `password=${decodeURIComponent(password)}`}`;
  writeFileSync(
    config,
    `[databases]\ncore = host=${hostname} port=${port || 5432} dbname=${pathname.slice(1)} ${login}\n[pgbouncer]\n` +
      `listen_addr = 127.0.0.1\nlisten_port = ${listenPort}\nunix_socket_dir =\nauth_type = any\npool_mode = transaction\ndefault_pool_size = 4\n` +
      // By default it waits 15 s after meeting a server that is restarting.
      `server_login_retry = 1\n${moreSettings}\n`,
  );
  const bouncer = spawn(program, [...(process.getuid() === 0 ? ['--user=nobody'] : []), config], { stdio: 'ignore' });
  onTestFinished(() => bouncer.kill());
  const url = `postgres://anyone@127.0.0.1:${listenPort}/core`;
  await vi.waitFor(() => runSql(url, 'select'), { timeout: 10_000 });
  return url;
}
