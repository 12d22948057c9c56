/** Headless Chromium on the built page, for the tests and the benchmark. */

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { type Browser, chromium, type Page } from "playwright-core";

import { PAGE } from "./places";

export const ADDRESS = pathToFileURL(join(PAGE, "index.html")).href;

/** Far more milliseconds than anything takes on a busy machine. */
export const PATIENCE = 120_000;

export function launch(): Promise<Browser> {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

export async function load(page: Page, address = ADDRESS): Promise<void> {
  page.setDefaultTimeout(PATIENCE);
  await page.goto(address);
  await page.waitForSelector("body:not([inert])");
}

/** Waits until the element that `selector` picks has `text` in it. */
export function sees(page: Page, selector: string, text: string | RegExp): Promise<void> {
  return page.locator(selector).filter({ hasText: text }).first().waitFor();
}

/** Replaces what the editor shows, as by pasting. */
export function write(page: Page, text: string): Promise<void> {
  return page.locator(".cm-content").fill(text);
}
