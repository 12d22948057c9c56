/** Prints the page's compressed bytes, and for each example the milliseconds from edit to run. */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { launch, load, sees } from "./browser";
import { carried, PAGE } from "./places";

/** Each time is the median of this many edits. */
const EDITS = 3;

/** Types a space, and waits until the program has been compiled and started again. */
function timeEdit(): Promise<number> {
  return new Promise((resolve) => {
    const [status, start] = [document.getElementById("status") as Node, performance.now()];
    new MutationObserver((changes) => {
      const added = changes.flatMap((change) => [...change.addedNodes]);
      if (added.some((node) => node.textContent === "Running")) resolve(performance.now() - start);
    }).observe(status, { childList: true });
    document.querySelector<HTMLElement>(".cm-content")?.focus();
    document.execCommand("insertText", false, " ");
  });
}

const sizes = readdirSync(PAGE).map((name) => gzipSync(readFileSync(join(PAGE, name))).length);
console.log(`bytes ${sizes.reduce((sum, size) => sum + size)}`);

const browser = await launch();
try {
  const page = await browser.newPage();
  await load(page);
  for (const { project } of carried().examples) {
    await page.selectOption("#program", project.main);
    await page.click("#run");
    await sees(page, "#status", /Running|Finished/);
    const times = [];
    while (times.length < EDITS) times.push(await page.evaluate(timeEdit));
    console.log(`${project.main} ${Math.ceil(times.sort((a, b) => a - b)[EDITS >> 1] ?? NaN)}`);
  }
} finally {
  await browser.close();
}
