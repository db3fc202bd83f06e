import { execSync } from 'node:child_process';
import { chmodSync, copyFileSync, rmSync } from 'node:fs';

rmSync('dist', { recursive: true, force: true });
execSync('tsc --project tsconfig.build.json', { stdio: 'inherit' });
for (const file of ['catalog.yaml', 'companies.csv']) copyFileSync(`seeds/${file}`, `dist/seeds/${file}`);
chmodSync('dist/src/cli.js', 0o755);
