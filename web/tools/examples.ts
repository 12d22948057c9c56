/** Finds the page's examples in the folder `examples`, each with the files that go with it. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

import type { Project } from "../src/messages";

export interface Example {
  folder: string;
  project: Project;
}

/** The boards to try for an example that names none. */
const BOARDS = ["uno", "mega", "microbit", "stm32f405", "desktop"];

/** The scripts beside a firmware or a board file are for a board that the page does not have. */
function folders(top: string): string[] {
  const entries = readdirSync(top, { withFileTypes: true });
  if (entries.some(({ name }) => name.endsWith(".toml") && name !== "smidge.toml")) return [];
  const inner = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  return [top, ...inner.sort().flatMap((name) => folders(join(top, name)))];
}

/** `starts` says whether the page can run a project. It cannot if that needs a card's image. */
export function examples(top: string, starts: (project: Project) => boolean): Example[] {
  return folders(top).flatMap((folder) => {
    const names = readdirSync(folder).sort();
    return names.filter((name) => /\.(scm|bas|ms)$/.test(name)).flatMap((main) => {
      const read = (name: string) =>
        existsSync(join(folder, name)) ? readFileSync(join(folder, name), "utf8") : "";
      const stem = main.replace(/\.\w+$/, "");
      const tests = names.filter((name) => name.endsWith(".test")).map(read);
      const ownTests = tests.filter((text) => text.split(/\s+/).includes(main));
      const said = [read(main), ...ownTests, read("smidge.toml")].join("\n");
      const flag = (name: string) =>
        new RegExp(`(?:--|^)${name}[ ="]+(?:\\S*/)?([\\w.-]+)`, "m").exec(said)?.[1];
      const wanted = [flag("wiring") ?? `${stem}.wiring`, `${stem}.stim`];
      const isUsed = (name: string) => wanted.includes(name) || (folder !== top && name.endsWith(".sld"));
      const files = Object.fromEntries([main, ...names.filter(isUsed)].map((it) => [it, read(it)]));
      const board = [flag("board") ?? "", ...BOARDS].find((board) => starts({ files, main, board }));
      if (board !== undefined) return [{ folder, project: { files, main, board } }];
      console.warn(`note: the page cannot run ${join(folder, main)}, and leaves it out`);
      return [];
    });
  });
}
