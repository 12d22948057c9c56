/** What the page asks of the engine in `web/engine`, and what it is told. */

export interface Project {
  /** Each file's text by its name. A wiring file and a stimulus file are known by their endings. */
  files: Record<string, string>;
  main: string;
  board: string;
}

export interface Board {
  name: string;
  description: string;
  pins: number;
  led: number;
  analog: number;
  pin_names: Record<string, number>;
  flashing: "boot-loader" | "drive" | "probe" | "none";
  advice: string;
}

/** Both count from 0, and a column is a UTF-16 code unit. */
export interface Position { line: number; column: number }
export interface Range { start: Position; end: Position }
export interface Place { path: string; range: Range }
export interface Problem { range: Range; is_error: boolean; message: string }
export interface Size { bytes: number; room: number | null; edition: string | null }
export interface Help { name: string; kind: string; usage: string; sentence: string }

/** A pin's signal from a time on, which is in microseconds. */
export interface Change { time: number; height: number; label: string | null }

export type View =
  | { rows: string[] }
  | { width: number; lit: string }
  | { colours: [number, number, number][] }
  | { level: string };

export interface Device {
  name: string;
  readings: { name: string; unit: string; least: number; most: number; value: number }[];
  actions: { name: string; arguments: string[] }[];
  view: View | null;
}

/** A program has finished with a status, or has faulted. */
export type Ending = { status: number } | { text: string; place: Place | null };

/** What has happened in a simulation since the last frame. */
export interface Frame {
  time: number;
  output: number[];
  notes: string[];
  pins: Record<string, Change[]>;
  analog: Record<string, number>;
  devices: Device[];
  ending: Ending | null;
}

export type Job = "flash" | "upload";

/** What to do with a serial port. Times are milliseconds. */
export type Order =
  | { read: number }
  | { write: number[] }
  | { baud: number }
  | { dtr: boolean }
  | { sleep: number };

/** One step of a job on a real board. The last has no order. */
export interface Step {
  news: { output: number[]; notes: string[]; progress: [string, number, number] | null };
  order: Order | null;
  ending: Ending | null;
  error: string | null;
}

export interface Where { project: Project; file: string; position: Position }

/** Each request's arguments and answer. */
export interface Requests {
  boards: [object, Board[]];
  check: [{ project: Project; file: string }, { problems: Problem[]; size: Size | null }];
  complete: [Where, { range: Range; names: Help[] }];
  hover: [Where, [Range, Help] | null];
  definition: [Where, Place | null];
  image: [{ project: Project }, number[]];
  firmware: [{ project: Project }, { name: string; contents: number[] }];
  start: [{ project: Project; now: number }, null];
  advance: [{ until: number; events: string[]; typed: string }, Frame];
  connect: [{ project: Project; job: Job }, null];
  resume: [{ now: number; received: number[]; typed: string; is_gone: boolean }, Step];
}

export type Reply<Answer = unknown> = { ok: Answer } | { error: string };
