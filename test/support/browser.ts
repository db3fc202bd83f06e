import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Browser } from 'playwright-core';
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

/** Parts of the browser that no test looks at. Most would start a process of their own for each window. */
const UNSEEN = `
  WebUIOmniboxPopup WebUIOmniboxAimPopup WebUIOmniboxFullPopup InitialWebUI WebUIReloadButton PreloadTopChromeWebUI
  SpareRendererForSitePerProcess`
  .trim()
  .split(/\s+/);
/** Our list replaces Playwright's, so it repeats the features that would go to the network or hold back a first paint. */
const UNWANTED = `
  AimEnabled HttpsUpgrades LensOverlay MediaRouter NetworkTimeServiceQuerying OptimizationHints PaintHolding Translate`
  .trim()
  .split(/\s+/);

let launched: Promise<Browser> | undefined;

async function launch(executablePath) {
  // Loaded here, since most of the files that look for a program need no browser.
  const { chromium } = await import('playwright-core');
  return chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-software-rasterizer', `--disable-features=${[...UNSEEN, ...UNWANTED]}`],
  });
}

/** The tests of a file share one browser. */
export async function closeBrowser() {
  const browser = await launched?.catch(() => undefined);
  launched = undefined;
  await browser?.close();
}

/** A page that records its requests, and is refused any that would leave this machine. */
export async function openPage(context) {
  const executablePath = process.env.CHROMIUM_PATH ?? findProgram('chromium', 'chromium-browser', 'google-chrome');
  need(context, executablePath, 'no browser found; install Chromium or set CHROMIUM_PATH');
  launched ??= launch(executablePath);
  // Each page has a context of its own, so it shares no storage with another.
  const page = await (await launched).newPage({ viewport: { width: 1280, height: 800 } });
  onTestFinished(() => page.close());
  const requests = [];
  page.on('request', (request) => requests.push(request));
  await page.route(
    (url) => url.protocol.startsWith('http') && url.hostname !== '127.0.0.1',
    (route) => route.abort(),
  );
  return { page, requests };
}
