/** Writes the page. Its one script holds everything, so that it also works from a folder. */

import { copyFileSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { buildSync } from "esbuild";

import { carried, MODULE, PAGE } from "./places";

const options = { bundle: true, minify: true, target: "es2022" };
const worker = buildSync({ ...options, entryPoints: ["src/worker.ts"], write: false });
const define = {
  PACKED_ENGINE: JSON.stringify(gzipSync(readFileSync(MODULE), { level: 9 }).toString("base64")),
  WORKER_SCRIPT: JSON.stringify(worker.outputFiles.map((file) => file.text).join("")),
  EXAMPLES: JSON.stringify(carried().examples.map((example) => example.project)),
};
mkdirSync(PAGE, { recursive: true });
buildSync({ ...options, entryPoints: ["src/main.ts"], outfile: join(PAGE, "page.js"), define });
for (const name of ["index.html", "page.css"]) copyFileSync(join("src", name), join(PAGE, name));
