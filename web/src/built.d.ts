/** What `tools/build.ts` puts into the page's script, so that the page fetches nothing. */

/** The engine's module, gzipped and then in base 64. */
declare const PACKED_ENGINE: string;

/** The script of `worker.ts`. */
declare const WORKER_SCRIPT: string;

declare const EXAMPLES: import("./messages").Project[];
