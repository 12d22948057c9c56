// The board: the chip, its boot ROM's part, and what stays when the chip is reset.

import { BasePeripheral, ConsoleLogger, LogLevel, RP2040, Simulator } from "rp2040js";

import { Flash } from "./flash.js";
import { Sensor } from "./i2c.js";
import { boot } from "./rom.js";
import { UsbHost } from "./usb.js";
import { Wires } from "./wires.js";

export type Clock = Simulator["clock"];
export type Chip = RP2040 & { clock: Clock };

type Cause = "power" | "pin" | "watchdog";

const NANOSECONDS_A_CYCLE = 8;

/** The keys of rp2040js's table of peripherals. */
const SYSTEM_INFORMATION = 0x40000;
const WATCHDOG = 0x40058;
const RESET_FLAGS = 0x40064;

/** The watchdog's fields, which rp2040js does not export. */
interface Watchdog {
  alarm: { enable: boolean };
  reason: number;
  scratchData: Uint32Array;
  onWatchdogTrigger: () => void;
}

/** A peripheral whose registers all read the same. */
class Constant extends BasePeripheral {
  constructor(
    chip: RP2040,
    private readonly value: number,
  ) {
    super(chip, "constant");
  }

  override readUint32() {
    return this.value;
  }
}

const watchdogOf = (chip: Chip) => chip.peripherals[WATCHDOG] as unknown as Watchdog;

export class Board {
  readonly flash: Flash;
  readonly usb: UsbHost;
  readonly wires = new Wires();
  readonly sensor = new Sensor(this.wires);
  chip: Chip;
  starts = 0;
  private state: "running" | "asleep" | "hung" = "running";
  private pendingRestart?: Cause;

  constructor(uf2: Buffer, onOutput: (bytes: Uint8Array) => void) {
    this.flash = new Flash(uf2, () => (this.pendingRestart = "power"));
    this.usb = new UsbHost(onOutput);
    this.chip = this.start("power");
  }

  restart(cause: Cause) {
    const old = this.chip;
    this.chip = this.start(cause);
    if (cause !== "power") {
      this.chip.sram.set(old.sram.subarray(0, 256 * 1024));
    }
    if (cause === "watchdog") {
      watchdogOf(this.chip).reason = watchdogOf(old).reason;
      watchdogOf(this.chip).scratchData.set(watchdogOf(old).scratchData);
    }
  }

  /** Stops the processor for good, as a fault in the firmware might. */
  hang() {
    this.state = "hung";
  }

  /** Runs for a millisecond of the chip's time or a little more, and gives the nanoseconds slept. */
  run(): number {
    if (this.pendingRestart) {
      this.restart(this.pendingRestart);
    }
    const { core, clock } = this.chip;
    const end = clock.nanos + 1e6;
    let slept = 0;
    while (clock.nanos < end && !this.pendingRestart) {
      if (this.state === "running") {
        clock.tick(core.executeInstruction() * NANOSECONDS_A_CYCLE);
        // rp2040js would end a sleep by taking the interrupt, even while interrupts are off.
        if (core.waiting) {
          core.waiting = false;
          this.state = "asleep";
        }
      } else if (this.state === "asleep" && core.pendingInterrupts & core.enabledInterrupts) {
        this.state = "running";
      } else {
        const time = this.state === "hung" ? 1e6 : Math.max(clock.nanosToNextAlarm, 1);
        clock.tick(time);
        // Only the watchdog ends a hang, and nobody wants to wait for it.
        slept += this.state === "hung" ? 0 : time;
      }
    }
    return slept;
  }

  private start(cause: Cause): Chip {
    const chip = new Simulator().rp2040 as Chip;
    chip.logger = new ConsoleLogger(LogLevel.Error, true);
    // Revision B2 of the chip, and the flag HAD_POR or HAD_RUN.
    chip.peripherals[SYSTEM_INFORMATION] = new Constant(chip, 0x2000_2927);
    chip.peripherals[RESET_FLAGS] = new Constant(chip, 1 << (cause === "pin" ? 16 : 8));
    watchdogOf(chip).onWatchdogTrigger = () => {
      // Otherwise it would go off again at once, for ever.
      watchdogOf(chip).alarm.enable = false;
      this.pendingRestart = "watchdog";
    };
    // RAM comes up holding anything.
    chip.sram.fill(0x6b);
    this.flash.attach(chip, cause === "power");
    this.usb.attach(chip);
    this.wires.attach(chip);
    boot(chip, this.flash);
    this.state = "running";
    this.pendingRestart = undefined;
    this.starts += 1;
    return chip;
  }
}
