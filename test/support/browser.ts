/** Programs that some tests need. They skip without them, unless REQUIRE_TOOLS=1, as in CI. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Page } from 'playwright-core';

/** The path of the first of these programs that is on PATH. */
export function findTool(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const found = names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find(existsSync);
  if (!found && process.env.REQUIRE_TOOLS === '1') throw new Error(`${names[0]} is not on PATH`);
  return found;
}

export const chromiumPath =
  process.env.CHROMIUM || findTool('chromium', 'chromium-browser', 'google-chrome');

export async function withPage<T>(work: (page: Page) => Promise<T>): Promise<T> {
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({
    executablePath: chromiumPath,
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking'],
  });
  try {
    return await work(await browser.newPage());
  } finally {
    await browser.close();
  }
}
