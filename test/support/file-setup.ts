import { afterAll } from 'vitest';
import { closeBrowser } from './browser.ts';
import { dropDatabases } from './database.ts';

afterAll(() => {
  // A drop waits for every session of the server, and the next file need not. The run's teardown drops any that are left.
  dropDatabases().catch(() => {});
});
afterAll(closeBrowser);
