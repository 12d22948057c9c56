/** Where things are. Every tool runs in the folder `web`. */

import { readFileSync } from "node:fs";
import { resolve } from "node:path";

import { Engine } from "../src/engine";
import type { Project } from "../src/messages";
import { type Example, examples } from "./examples";

export const PAGE = resolve("../target/web");
export const MODULE = resolve("../target/wasm/wasm32-unknown-unknown/web/smidge_web.wasm");

/** The module that the page carries, and the examples that it offers. */
export function carried(): { engine: Engine; examples: Example[] } {
  const engine = new Engine(new WebAssembly.Module(readFileSync(MODULE)));
  const starts = (project: Project) => "ok" in engine.answer({ start: { project, now: 0 } });
  return { engine, examples: examples(resolve("../examples"), starts) };
}
