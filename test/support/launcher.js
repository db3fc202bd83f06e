// Runs the bundle that lies beside it, from V8's code cache once there is one.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

// The command sets this flag too, and V8 refuses a cache that was made under other flags.
setFlagsFromString('--no-allocation-site-pretenuring');

const [bundle, cache] = ['bundle.cjs', 'bundle.cache'].map((name) => new URL(name, import.meta.url));
const script = new Script(`(function (module, require, bundleUrl) {${readFileSync(bundle, 'utf8')}\n})`, {
  filename: fileURLToPath(bundle),
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
if (process.env.WRITE_CODE_CACHE) process.once('exit', () => writeFileSync(cache, script.createCachedData()));

const require = createRequire(bundle);
const module = {};
script.runInThisContext()(
  module,
  (name) => require(name.startsWith('file:') ? fileURLToPath(name) : name),
  bundle.href,
);
await module.exports.run();
