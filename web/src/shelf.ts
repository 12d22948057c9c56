/**
 * The programs that the page has: the examples, and the user's own, which the browser keeps.
 * Each is kept under its own title, so that opening one never overwrites another.
 */

import type { Project } from "./messages";

const PREFIX = "smidge program ";
const CURRENT = "smidge current";

const BLANKS: Project[] = [
  { main: "my.scm", board: "uno", files: { "my.scm": '(display "Hello!")\n(newline)\n' } },
  { main: "my.bas", board: "uno", files: { "my.bas": 'Print "Hello!"\n' } },
];

/** The project in `json`, which may be anything. */
export function parse(json: string): Project {
  const { files, main, board } = JSON.parse(json) as Partial<Record<string, unknown>>;
  const entries: [string, unknown][] = Object.entries(files ?? {});
  const texts = entries.filter((entry): entry is [string, string] => typeof entry[1] === "string");
  if (typeof main !== "string" || !texts.some(([name]) => name === main)) {
    throw new Error("it holds no program");
  }
  return { files: Object.fromEntries(texts), main, board: String(board) };
}

export class Shelf {
  private readonly originals = new Map([...BLANKS, ...EXAMPLES].map((it) => [it.main, it]));
  private readonly kept = new Map<string, Project>();
  current = "blink.scm";

  constructor(private readonly warn: (text: string) => void) {
    this.withStorage((storage) => {
      for (const key of Object.keys(storage).filter((key) => key.startsWith(PREFIX)).sort()) {
        try {
          this.kept.set(key.slice(PREFIX.length), parse(storage.getItem(key) ?? ""));
        } catch {
          warn(`${key} is damaged, and was left alone`);
        }
      }
      const current = storage.getItem(CURRENT) ?? "";
      if (this.kept.has(current) || this.originals.has(current)) this.current = current;
    });
  }

  titles(): { own: string[]; examples: string[] } {
    const added = [...this.kept.keys()].filter((title) => !this.originals.has(title));
    const own = [...BLANKS.map((it) => it.main), ...added];
    return { own, examples: EXAMPLES.map((it) => it.main) };
  }

  /** Makes `title` the current program, and gives a copy of it. */
  take(title: string): Project {
    const project = this.kept.get(title) ?? this.originals.get(title);
    if (!project) return this.take("my.scm");
    this.current = title;
    this.withStorage((storage) => storage.setItem(CURRENT, title));
    return structuredClone(project);
  }

  keep(project: Project, title = this.current): void {
    this.kept.set(title, structuredClone(project));
    this.withStorage((storage) => storage.setItem(PREFIX + title, JSON.stringify(project)));
  }

  /** Forgets the changes to the current program, or all of it if it came from elsewhere. */
  discard(): void {
    this.kept.delete(this.current);
    this.withStorage((storage) => storage.removeItem(PREFIX + this.current));
  }

  /** Keeps a program from elsewhere, and gives its title. */
  add(project: Project): string {
    for (let count = 1; ; count++) {
      const title = count === 1 ? project.main : `${project.main} (${count})`;
      const other = this.kept.get(title) ?? this.originals.get(title);
      if (!other) this.keep(project, title);
      if (!other || JSON.stringify(other) === JSON.stringify(project)) return title;
    }
  }

  private withStorage(use: (storage: Storage) => void): void {
    try {
      use(localStorage);
    } catch {
      this.warn("This browser keeps nothing for the page, so save your work as a file.");
    }
  }
}
