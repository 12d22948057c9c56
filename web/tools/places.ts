/** Where things are. Every tool runs in the folder `web`. */

import { readFileSync } from "node:fs";
import { resolve } from "node:path";

import { Engine } from "../src/engine";
import { type Example, examples } from "./examples";

export const PAGE = resolve("../target/web");
export const MODULE = resolve("../target/wasm/wasm32-unknown-unknown/web/smidge_web.wasm");

/** The module that the page carries, and the examples that it offers. */
export function carried(): { engine: Engine; examples: Example[] } {
  const engine = new Engine(new WebAssembly.Module(readFileSync(MODULE)));
  const found = examples(resolve("../examples"), (project) => "ok" in engine.answer({ image: { project } }));
  return { engine, examples: found };
}
