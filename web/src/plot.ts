/** The last few seconds of each pin that has changed. */

import { find } from "./dom";
import type { Change, Frame } from "./messages";

/** The microseconds from one side to the other. */
const SPAN = 5_000_000;

/** In pixels: the height of a pin's row, and the room for its number and for the times. */
const [ROW, LEFT, FOOT] = [22, 30, 16];

export class Plot {
  private readonly canvas = find("plot", HTMLCanvasElement);
  private readonly traces = new Map<number, Change[]>();
  private time = 0;
  private isDue = false;

  constructor() {
    new ResizeObserver(() => this.drawSoon()).observe(this.canvas);
    matchMedia("(prefers-color-scheme: dark)").onchange = () => this.drawSoon();
  }

  reset(): void {
    this.traces.clear();
    this.show({ time: 0, pins: {} });
  }

  show({ time, pins }: Pick<Frame, "time" | "pins">): void {
    this.time = time;
    for (const [pin, changes] of Object.entries(pins)) {
      const trace = (this.traces.get(Number(pin)) ?? []).concat(changes);
      // The last change before the left edge says what the level is there.
      const first = trace.findLastIndex((change) => change.time < time - SPAN);
      this.traces.set(Number(pin), trace.slice(Math.max(first, 0)));
    }
    this.drawSoon();
  }

  private drawSoon(): void {
    if (!this.isDue) requestAnimationFrame(() => this.draw());
    this.isDue = true;
  }

  private draw(): void {
    this.isDue = false;
    const { canvas } = this;
    const traces = [...this.traces].sort(([one], [other]) => one - other);
    const [width, height] = [canvas.clientWidth, Math.max(traces.length, 1) * ROW + FOOT];
    canvas.style.height = `${height}px`;
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    canvas.ariaLabel = `Against time, the pins ${traces.map(([pin]) => pin).join(", ")}`;
    const pen = canvas.getContext("2d");
    if (!pen) return;
    pen.scale(devicePixelRatio, devicePixelRatio);
    const { color, borderColor, outlineColor } = getComputedStyle(canvas);
    const start = Math.max(this.time - SPAN, 0);
    const x = (time: number) => LEFT + (Math.max(time - start, 0) / SPAN) * (width - LEFT);

    pen.font = "11px system-ui, sans-serif";
    for (let second = Math.ceil(start / 1e6); second * 1e6 < start + SPAN; second++) {
      pen.fillStyle = borderColor;
      pen.fillRect(x(second * 1e6), 0, 1, height);
      pen.fillStyle = color;
      pen.fillText(`${second} s`, x(second * 1e6) + 3, height - 3);
    }
    [pen.strokeStyle, pen.lineWidth] = [outlineColor, 1.5];
    traces.forEach(([pin, trace], row) => {
      const y = (level: number) => (row + 1) * ROW - 4 - level * (ROW - 8);
      pen.fillText(String(pin), 4, y(0.2));
      pen.beginPath();
      let level = trace[0] && trace[0].time < start ? trace[0].height : 0;
      pen.moveTo(LEFT, y(level));
      for (const change of [...trace, { time: this.time, height: trace.at(-1)?.height ?? 0 }]) {
        pen.lineTo(x(change.time), y(level));
        level = change.height;
        pen.lineTo(x(change.time), y(level));
      }
      pen.stroke();
    });
  }
}
