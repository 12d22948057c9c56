/** A job on a real board, over Web Serial. The engine says what to do with the port. */

import { delay } from "./dom";
import type { Ending, Job, Order, Project, Step } from "./messages";
import type { Remote } from "./remote";

const USUAL_BAUD = 115_200;

/** What a board makes at the wrong speed. The port goes on after these. */
const NOISE = ["BreakError", "BufferOverrunError", "FramingError", "ParityError"];

export class Connection {
  private baud = 0;
  private received: number[] = [];
  private typed = "";
  private reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  private listening = Promise.resolve();
  private onReceive: (() => void) | undefined;
  private isGone = false;
  private isLeft = false;

  constructor(
    private readonly port: SerialPort,
    private readonly engine: Remote,
  ) {}

  /** Does `job`, and gives how the board's program ended, if one did. */
  async work(project: Project, job: Job, tell: (news: Step["news"]) => void): Promise<Ending | null> {
    await this.open(USUAL_BAUD);
    try {
      await this.engine.ask("connect", { project, job });
      while (!this.isLeft) {
        const [received, typed] = [this.received.splice(0), this.typed];
        this.typed = "";
        const now = performance.timeOrigin + performance.now();
        const step = await this.engine.ask("resume", { now, received, typed, is_gone: this.isGone });
        tell(step.news);
        if (step.error !== null) throw new Error(step.error);
        if (!step.order) return step.ending;
        await this.obey(step.order).catch(() => (this.isGone = true));
      }
      return null;
    } finally {
      await this.close().catch(() => undefined);
    }
  }

  type(text: string): void {
    this.typed += text;
  }

  leave(): void {
    this.isLeft = true;
  }

  private async obey(order: Order): Promise<void> {
    if ("read" in order) {
      if (this.received.length > 0) return;
      await Promise.race([delay(order.read), new Promise<void>((wake) => (this.onReceive = wake))]);
    } else if ("write" in order) {
      const writer = this.port.writable?.getWriter();
      if (!writer) throw new Error("the port has gone");
      await writer.write(Uint8Array.from(order.write)).finally(() => writer.releaseLock());
    } else if ("dtr" in order) {
      // A port that has neither line still works, with the board's reset button.
      const signals = { dataTerminalReady: order.dtr, requestToSend: order.dtr };
      await this.port.setSignals(signals).catch(() => undefined);
    } else if ("sleep" in order) {
      await delay(order.sleep);
    } else if (order.baud !== this.baud) {
      // Web Serial changes its speed only by opening again, which may reset an Arduino.
      await this.close();
      await this.open(order.baud);
    }
  }

  private async open(baudRate: number): Promise<void> {
    await this.port.open({ baudRate, bufferSize: 1 << 16 });
    this.baud = baudRate;
    this.listening = this.listen();
  }

  private async close(): Promise<void> {
    await this.reader?.cancel().catch(() => undefined);
    await this.listening;
    await this.port.close();
  }

  private async listen(): Promise<void> {
    while ((this.reader = this.port.readable?.getReader())) {
      try {
        for (let read; !(read = await this.reader.read()).done; this.onReceive?.()) {
          for (const byte of read.value) this.received.push(byte);
        }
        return;
      } catch (error) {
        if (!(error instanceof DOMException && NOISE.includes(error.name))) break;
      } finally {
        this.reader.releaseLock();
      }
    }
    this.isGone = true;
  }
}
