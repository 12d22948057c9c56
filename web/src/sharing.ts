/** Programs that leave the page or come into it: as links, and as files that the user picks. */

import type { Project } from "./messages";
import { pack, unpack } from "./packing";
import { parse } from "./shelf";

const LINK = "#program=";
const MOST_LINKED_BYTES = 1 << 20;

/** A link that carries `project` after its `#`, which browsers send to no server. */
export async function linkTo(project: Project): Promise<string> {
  return new URL(LINK + (await pack(JSON.stringify(project))), location.href).href;
}

/** The project in the page's address, if there is one. */
export async function linked(): Promise<Project | undefined> {
  if (!location.hash.startsWith(LINK)) return undefined;
  const packed = location.hash.slice(LINK.length);
  history.replaceState(null, "", location.href.split("#")[0]);
  return parse(await unpack(packed, MOST_LINKED_BYTES).text());
}

/** A project of the files that the user has picked. */
export async function opened(picked: File[], board: string): Promise<Project> {
  const read = async (file: File) => [file.name, decode(await file.arrayBuffer())] as const;
  const files = Object.fromEntries(await Promise.all(picked.map(read)));
  const main = Object.keys(files).find((name) => /\.(scm|bas|ms)$/i.test(name));
  if (main === undefined) throw new Error("a program's name ends in .scm, .bas or .ms");
  return { files, main, board };
}

/** Reads UTF-8, UTF-16 with a byte-order mark, or else Windows-1252. */
function decode(bytes: ArrayBuffer): string {
  const mark = new Uint8Array(bytes.slice(0, 2)).join();
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[mark] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
