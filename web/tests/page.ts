/**
 * The page in headless Chromium. `tests/tests/page` runs this, and gives it the command in SMIDGE
 * and a blank emulated Uno in UNO_PORT.
 */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

import type { Page } from "playwright-core";

import { ADDRESS, launch, load, sees, write } from "../tools/browser";
import { carried } from "../tools/places";
import { bridge } from "./bridge";

const { SMIDGE, UNO_PORT } = process.env;
assert(SMIDGE && UNO_PORT, "run `cargo xtask web --test`");

const [browser, scratch] = [await launch(), mkdtempSync(join(tmpdir(), "smidge-page-"))];
after(() => (rmSync(scratch, { recursive: true }), browser.close()));

/** The file that the command writes when given `words`. */
function written(...words: string[]): Buffer {
  const output = join(scratch, "output");
  execFileSync(SMIDGE ?? "", [...words, "-o", output], { stdio: "pipe" });
  return readFileSync(output);
}

/** A test on a fresh page, which must throw nothing and fetch nothing from elsewhere. */
function onPage(name: string, use: (page: Page) => Promise<void>, prepare?: (page: Page) => Promise<unknown>) {
  void test(name, async () => {
    const [page, troubles] = [await browser.newPage(), [] as string[]];
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("request", (it) => /^(file|blob|data):/.test(it.url()) || troubles.push(it.url()));
    try {
      await prepare?.(page);
      await load(page);
      await use(page).catch(async (error: Error) => {
        const shown = await page.locator("#status, #console, #problem").allTextContents();
        assert.fail(`${error.stack}\nThe page shows: ${[...shown, ...troubles].join("\n")}`);
      });
      assert.deepEqual(troubles, []);
    } finally {
      await page.close();
    }
  });
}

async function run(page: Page, text: string): Promise<void> {
  await write(page, text);
  await page.keyboard.press("Control+Enter");
}

/** Runs in the page. Gives the display's pixels in a PNG file, as `1` for lit and `0` for dark. */
async function pixelsOf(base64: string): Promise<string> {
  const file = new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]);
  const pen = new OffscreenCanvas(128, 64).getContext("2d");
  pen?.drawImage(await createImageBitmap(file), 0, 0, 128, 64);
  const blues = pen?.getImageData(0, 0, 128, 64).data.filter((_, index) => index % 4 === 2) ?? [];
  return Array.from(blues, (blue) => Number(blue > 127)).join("");
}

/** Runs in the page. */
function showsPicture(pixels: string): boolean {
  const pen = document.querySelector<HTMLCanvasElement>(".pixels")?.getContext("2d");
  const blues = pen?.getImageData(0, 0, 128, 64).data.filter((_, index) => index % 4 === 2) ?? [];
  return pixels.includes("1") && Array.from(blues, (blue) => Number(blue > 127)).join("") === pixels;
}

void test("the engine builds the same bytes as the command for every example", () => {
  const { engine, examples } = carried();
  assert(examples.length > 10);
  for (const { folder, project } of examples) {
    const ok = [...written("build", join(folder, project.main), "--board", project.board)];
    assert.deepEqual(engine.answer({ image: { project } }), { ok }, project.main);
  }
});

onPage("blink toggles the LED in both languages", async (page) => {
  for (const name of ["blink.bas", "blink.scm"]) {
    await page.selectOption("#program", name);
    await sees(page, "#size", /\d+ of 1000 bytes/);
    await page.click("#run");
    for (const state of ["on", "off", "on"]) await page.getByLabel(`LED ${state}`).waitFor();
    await page.getByLabel("Against time, the pins 13").waitFor();
  }
});

onPage("a mistake is marked, a name is completed, and a fault marks its line", async (page) => {
  await write(page, '(display "😀")\n(dispaly 1)\n');
  await sees(page, ".cm-lintRange-error", /^dispaly$/);
  await sees(page, "#problem", "did you mean `display`?");
  await write(page, "");
  await page.keyboard.type("(digital-wr");
  await sees(page, ".cm-completionLabel", "digital-write");
  await sees(page, ".help", "(digital-write ");
  await run(page, "(define (first x)\n  (car x))\n(first (read-char))\n");
  await sees(page, "#status", "Running");
  await page.fill("#typed", "x");
  await page.keyboard.press("Enter");
  await sees(page, ".cm-line.fault", "(car x)");
  await sees(page, "#console", "blink.scm:2:");
});

onPage("an endless loop can be edited and stopped, and so can an endless macro", async (page) => {
  await run(page, '(display "first")\n(let loop () (loop))\n');
  await sees(page, "#console", "first");
  await write(page, '(let loop () (display "second") (loop))\n');
  await sees(page, "#console", /^(?!first).*secondsecond/);
  await page.click("#stop");
  await sees(page, "#status", "Stopped");
  await run(page, "(define-macro (never) (let loop () (loop)))\n(never)\n");
  await page.keyboard.press("Control+Shift+Enter");
  await sees(page, "#status", "Stopped");
  await run(page, '(display "third")\n');
  await sees(page, "#console", /^third$/);
});

onPage("the weather station's display shows what its sensor measures", async (page) => {
  const expected = readFileSync("../examples/gadgets/weather/weather.png").toString("base64");
  await page.selectOption("#program", "weather.scm");
  await page.click("#run");
  await sees(page, "#console", /21\.5 C[^]*-3\.4 C/);
  await page.waitForFunction(showsPicture, await page.evaluate(pixelsOf, expected));
  await page.getByRole("slider", { name: "humidity" }).fill("77");
  await sees(page, "#console", /7[67]\.\d %/);
});

onPage("a pin is a button, a slider is an input, and a display can be read", async (page) => {
  await page.selectOption("#program", "my.bas");
  await page.getByLabel("ADC 1", { exact: true }).fill("700");
  await run(page, "PinMode 2, InputPullup\nDo : SleepMs 1 : Loop While DigitalRead(2)\nPrint AnalogRead(1)\n");
  await page.locator('[title="pin 2: high"]').focus();
  await page.keyboard.down("Space");
  await sees(page, "#console", "700");
  await page.keyboard.up("Space");
  await page.selectOption("#program", "lcd.scm");
  await page.click("#run");
  await sees(page, ".characters", /Hello, Smidge!\s+Count: \d/);
});

onPage("work survives a reload, and a link carries it as text that does not run", async (page) => {
  const [name, markup] = ["<b>x.scm", "<img src=x>"];
  const buffer = Buffer.from(`(display "${markup}")\n`);
  await page.setInputFiles("#picker", { name, mimeType: "text/plain", buffer });
  await sees(page, "#files", name);
  await write(page, `(display "${markup}!")\n`);
  await load(page);
  await sees(page, ".cm-content", `${markup}!`);
  await page.evaluate(() => Object.defineProperty(navigator, "clipboard", { value: undefined }));
  await page.click("#share");
  await sees(page, "#console", "#program=");
  const link = /file:\S+/.exec((await page.textContent("#console")) ?? "")?.[0] ?? "";

  await write(page, "; mine\n");
  await page.goto(link);
  await sees(page, ".cm-content", `${markup}!`);
  await sees(page, "#size", "bytes");
  assert.deepEqual(await page.locator("#status, #console").allTextContents(), ["Ready", ""]);
  await page.click("#run");
  await sees(page, "#console", `${markup}!`);
  assert.equal(await page.locator("b, #console img").count(), 0);
  await page.selectOption("#program", name);
  await sees(page, ".cm-content", "; mine");
  await page.goto(`${ADDRESS}#program=${link.slice(-30)}`);
  await sees(page, "#notice", "damaged");
});

onPage(
  "without Web Serial it says what to do, and still offers firmware as a file",
  async (page) => {
    await page.click("#upload");
    await sees(page, "#console", "smidge flash uno --program blink.scm");
    const program = join(scratch, "one.scm");
    writeFileSync(program, "(display 1)\n");
    await write(page, "(display 1)\n");
    const offered = [];
    for (const board of await page.locator("#board option").allTextContents()) {
      await page.selectOption("#board", board);
      if (await page.isHidden("#firmware")) continue;
      const [file] = await Promise.all([page.waitForEvent("download"), page.click("#firmware")]);
      assert(readFileSync(await file.path()).equals(written("flash", board, "--program", program)));
      offered.push(file.suggestedFilename());
    }
    assert(offered.includes("smidge-microbit.hex"));
    await page.setViewportSize({ width: 360, height: 700 });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  },
  (page) => page.addInitScript(() => Reflect.deleteProperty(Navigator.prototype, "serial")),
);

onPage(
  "over Web Serial it flashes a blank Uno, uploads, and talks with the program",
  async (page) => {
    await page.click("#flash");
    await sees(page, "#status", /Disconnected|failed/);
    assert.match((await page.textContent("#console")) ?? "", /wrote and verified/);
    await write(page, '(display "from the chip ")\n(write-char (read-char))\n(car (read-char))\n');
    await page.click("#upload");
    await sees(page, "#console", "from the chip");
    await page.fill("#typed", "e");
    await page.keyboard.press("Enter");
    await sees(page, "#console", "from the chip e");
    await sees(page, ".cm-line.fault", "(car (read-char))");
    // The first is too large for the EEPROM, so each of these changes the firmware.
    for (const text of ["large ".repeat(200), "small again"]) {
      await write(page, `(display "${text}!")\n`);
      await page.click("#upload");
      await sees(page, "#console", `${text}!`);
      await sees(page, "#status", "Finished");
    }
  },
  (page) => bridge(page, UNO_PORT),
);
