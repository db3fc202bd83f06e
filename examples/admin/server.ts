import { spawn } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { SignJWT } from 'jose';

// Stands in for the Admin backend. A real one signs its user in before it mints a token; this one
// trusts whoever is on this machine, which is why it listens only on loopback.

const ISSUER = 'example-admin';
const port = Number(process.env.EXAMPLE_PORT ?? 4001);
const origin = `http://127.0.0.1:${port}`;
const { publicKey, privateKey } = generateKeyPairSync('ed25519');

function beside(path: string): string {
  return fileURLToPath(new URL(path, import.meta.url));
}

function mintToken(): Promise<string> {
  return new SignJWT({ role: 'admin' })
    .setProtectedHeader({ alg: 'EdDSA' })
    .setIssuer(ISSUER)
    .setAudience('platform-core')
    .setSubject('demo-staff')
    .setExpirationTime('5m')
    .sign(privateKey);
}

// A Core of its own, on the demo companies. It gets the public key and this page's origin, no more.
const core = spawn(process.execPath, [beside('../../dist/src/cli.js'), 'serve'], {
  cwd: beside('.'),
  stdio: ['ignore', 'pipe', 'inherit'],
  env: {
    PATH: process.env.PATH,
    PORT: '0',
    CORE_DATA_DIR: process.env.EXAMPLE_DATA_DIR,
    CORE_TOKEN_ISSUER: ISSUER,
    CORE_TOKEN_PUBLIC_KEY: publicKey.export({ type: 'spki', format: 'pem' }).toString(),
    CORE_CORS_ORIGINS: origin,
  },
});
core.on('exit', (code) => process.exit(code ?? 1));
for (const event of ['SIGINT', 'SIGTERM', 'exit']) process.on(event, () => core.kill());

const coreUrl = await new Promise<string>((resolve) => {
  createInterface(core.stdout).on(
    'line',
    (line) => line.includes('"msg":"listening"') && resolve(JSON.parse(line).url),
  );
});

const script = buildSync({ entryPoints: [beside('page.ts')], bundle: true, format: 'esm', minify: true, write: false });
const style = buildSync({ entryPoints: [beside('styles/index.css')], bundle: true, write: false });
const ROUTES = new Map<string | undefined, [type: string, body: () => Promise<string> | string | undefined]>([
  ['/', ['text/html', () => readFileSync(beside('index.html'), 'utf8')]],
  ['/style.css', ['text/css', () => style.outputFiles[0]?.text]],
  ['/page.js', ['text/javascript', () => script.outputFiles[0]?.text]],
  ['/session', ['application/json', async () => JSON.stringify({ coreUrl, token: await mintToken() })]],
]);

createServer(async (request, response) => {
  // Checking Host keeps out a site that has pointed its own name at loopback.
  if (`http://${request.headers.host}` !== origin) return response.writeHead(302, { location: origin }).end();
  const [type, body] = ROUTES.get(request.url) ?? [];
  if (!body) return response.writeHead(404).end();
  return response
    .writeHead(200, { 'content-type': `${type}; charset=utf-8`, 'cache-control': 'no-store' })
    .end(await body());
}).listen(port, '127.0.0.1', () => console.log(`The example is at ${origin}`));
