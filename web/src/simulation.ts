/** Runs a program in the simulator, a frame at a time and no faster than a board would. */

import { delay } from "./dom";
import type { Frame, Project } from "./messages";
import type { Remote } from "./remote";

/** The milliseconds between two frames. */
const FRAME = 16;

/** The most microseconds that a run makes up for, after the page has been hidden or busy. */
const MOST_BEHIND = 1_100_000;

export interface Watcher {
  onStart(): void;
  onFrame(frame: Frame): void;
}

export class Simulation {
  /** Counts the starts and stops, so that a loop can tell that it has been replaced. */
  private turn = 0;
  /** No frame is asked for during a start, since it would be the new program's. */
  private starting = Promise.resolve(null);
  private events: string[] = [];
  private typed = "";
  /** What the sliders have been set to. */
  readonly settings = new Map<string, string>();

  constructor(
    private readonly engine: Remote,
    private readonly watcher: Watcher,
  ) {}

  /** Starts `project` in place of what runs. If that fails, what runs goes on. */
  async start(project: Project): Promise<void> {
    const started = this.engine.ask("start", { project, now: Date.now() });
    this.starting = started.catch(() => null);
    await started;
    [this.events, this.typed] = [[...this.settings.values()], ""];
    this.watcher.onStart();
    void this.follow(++this.turn);
  }

  stop(): void {
    this.turn++;
    this.engine.interrupt();
  }

  play(event: string, setting?: string): void {
    this.events.push(event);
    if (setting !== undefined) this.settings.set(setting, event);
  }

  type(text: string): void {
    this.typed += text;
  }

  private async follow(turn: number): Promise<void> {
    let [until, reached, last] = [FRAME * 1000, 0, performance.now()];
    for (;;) {
      await this.starting;
      if (turn !== this.turn) return;
      const request = { until, events: this.events.splice(0), typed: this.typed };
      this.typed = "";
      const frame = await this.engine.ask("advance", request).catch((error: Error) => {
        const ending = { text: `error: ${error.message}`, place: null };
        return { time: reached, output: [], notes: [], pins: {}, analog: {}, devices: [], ending };
      });
      if (turn !== this.turn) return;
      this.watcher.onFrame(frame);
      if (frame.ending) return;
      reached = frame.time;
      await delay(reached < until ? 0 : FRAME);
      const now = performance.now();
      until = Math.min(until + Math.round((now - last) * 1000), reached + MOST_BEHIND);
      last = now;
    }
  }
}
