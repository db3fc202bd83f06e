import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';

export function findProgram(...names) {
  const folders = [...process.env.PATH.split(delimiter), '/usr/sbin'];
  return folders.flatMap((folder) => names.map((name) => join(folder, name))).find(existsSync);
}

/** Skips the test with a notice, except in CI, which installs everything. */
export function need(context, program, notice) {
  if (program) return;
  if (process.env.CI) throw new Error(notice);
  console.warn(`Skipped: ${notice}`);
  context.skip(notice);
}

/** A page that records its requests, and is refused any that would leave this machine. */
export async function openPage(context) {
  const executablePath = process.env.CHROMIUM_PATH ?? findProgram('chromium', 'chromium-browser', 'google-chrome');
  need(context, executablePath, 'no browser found; install Chromium or set CHROMIUM_PATH');
  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const requests = [];
  page.on('request', (request) => requests.push(request));
  await page.route(
    (url) => url.protocol.startsWith('http') && url.hostname !== '127.0.0.1',
    (route) => route.abort(),
  );
  return { page, requests };
}
