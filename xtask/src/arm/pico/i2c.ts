// An I2C device at address 0x50, which knows the bus only by the levels of its two wires. It has
// 256 registers. The first byte written chooses one, and each later byte moves on to the next.

import type { Wires } from "./wires.js";

const [SDA, SCL] = [4, 5];
const ADDRESS = 0x50;

export class Sensor {
  /** Nanoseconds for which it holds the clock low before the first byte that is read. */
  stretch = 0;
  /** The same after each byte that is written to a register. */
  linger = 0;
  private readonly registers = new Uint8Array(256);
  private chosen = 0;
  private phase: "idle" | "address" | "choice" | "writing" | "reading" = "idle";
  /** The clocks of the current byte that have begun, and the levels that they found. */
  private clocks = 0;
  private bits = 0;
  private jammedFor = 0;
  private log: string[] = [];
  private rose = -Infinity;
  private shortestPeriod = Infinity;

  constructor(private readonly wires: Wires) {
    wires.onChange = (pin) => {
      if (pin === SCL && wires.level(SCL)) {
        this.onRise();
      } else if (pin === SCL) {
        this.onFall();
      } else if (pin === SDA && wires.level(SCL) && this.jammedFor === 0) {
        this.onStartOrStop(!wires.level(SDA));
      }
    };
  }

  /** Holds SDA low for that many clocks, as when a reset has interrupted a read. */
  jam(clocks: number) {
    this.jammedFor = clocks;
    this.setData(false);
  }

  /** What has been on the bus: `[` is a start, `]` a stop, and `-` marks a refused byte. */
  takeLog(): string {
    this.forgetFalseStart();
    return this.log.splice(0).join(" ");
  }

  /** The highest speed that the clock has had, in hertz. */
  takeSpeed(): number {
    const speed = Math.round(1e9 / this.shortestPeriod);
    this.shortestPeriod = Infinity;
    return speed;
  }

  /** Pins that lose their pull-ups look like a start, but no byte follows. */
  private forgetFalseStart() {
    if (this.log.at(-1) === "[") {
      this.log.pop();
    }
  }

  private setData(high: boolean) {
    this.wires.drive(SDA, high ? undefined : false);
  }

  private onStartOrStop(isStart: boolean) {
    this.forgetFalseStart();
    if (isStart || this.log.at(-1)?.match(/^[0-9a-f]/)) {
      this.log.push(isStart ? "[" : "]");
    }
    [this.phase, this.clocks, this.bits] = [isStart ? "address" : "idle", 0, 0];
  }

  private onRise() {
    if (this.phase === "idle") {
      return;
    }
    const now = this.wires.chip.clock.nanos;
    if (this.clocks > 0) {
      this.shortestPeriod = Math.min(this.shortestPeriod, now - this.rose);
    }
    [this.rose, this.bits] = [now, (this.bits << 1) | Number(this.wires.level(SDA))];
    this.clocks += 1;
  }

  private onFall() {
    if (this.jammedFor > 0) {
      this.setData(--this.jammedFor === 0);
    } else if (this.clocks === 8) {
      this.setData(!this.take(this.bits));
    } else {
      if (this.clocks === 9) {
        this.endByte(this.bits >> 1, (this.bits & 1) === 0);
      }
      const byte = this.phase === "reading" ? (this.registers[this.chosen] ?? 0) : 0xff;
      this.setData(((byte << this.clocks) & 0x80) !== 0);
    }
  }

  /** Says whether it acknowledges a byte. */
  private take(byte: number): boolean {
    if (this.phase === "choice") {
      this.chosen = byte;
    } else if (this.phase !== "address") {
      if (this.phase === "writing") {
        this.registers[this.chosen] = byte;
      }
      this.chosen = (this.chosen + 1) % 256;
    }
    return this.phase === "address" ? byte >> 1 === ADDRESS : this.phase !== "reading";
  }

  private endByte(byte: number, isAcknowledged: boolean) {
    this.log.push(byte.toString(16).padStart(2, "0") + (isAcknowledged ? "" : "-"));
    [this.clocks, this.bits] = [0, 0];
    if (!isAcknowledged) {
      this.phase = "idle";
    } else if (this.phase === "choice") {
      this.phase = "writing";
    } else if (this.phase === "writing") {
      this.holdClock(this.linger);
    } else if (this.phase === "address") {
      this.phase = byte & 1 ? "reading" : "choice";
      this.holdClock(byte & 1 ? this.stretch : 0);
    }
  }

  private holdClock(time: number) {
    if (time > 0) {
      const letGo = this.wires.drive.bind(this.wires, SCL, undefined);
      this.wires.drive(SCL, false);
      this.wires.chip.clock.createAlarm(letGo).schedule(time);
    }
  }
}
