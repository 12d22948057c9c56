// The Pico's flash, a W25Q16JV, as its commands show it. A misuse ends the emulator.

import { BasePeripheral } from "rp2040js";

import type { Chip } from "./board.js";

const START = 0x1000_0000;
const SIZE = 2 << 20;
const SECTOR = 4096;
const PAGE = 256;

/** The data sheet's typical times, in nanoseconds. */
const ERASE_TIME = 45e6;
const SUSPEND_TIME = 20e3;
const programTime = (bytes: number) => Math.min(30e3 + 2.5e3 * bytes, 400e3);

/** The keys of rp2040js's table of peripherals. */
const SERIAL_INTERFACE = 0x18000;
const FLASH_PINS = 0x40018;

/** What the processor finds while the flash cannot be read: undefined instructions. */
const UNREADABLE = new Uint8Array(SIZE).fill(0xde);

/** A peripheral made of two functions. */
class Registers extends BasePeripheral {
  constructor(
    chip: Chip,
    override readonly readUint32: (offset: number) => number,
    override readonly writeUint32: (offset: number, value: number) => void,
  ) {
    super(chip, "flash");
  }
}

export class Flash {
  readonly cells = new Uint8Array(SIZE).fill(0xff);
  /** The power fails half way through this write or erase, counting from 1. */
  untilCut = 0;
  private chip!: Chip;
  /** The bytes of the command under way, while the chip is selected. */
  private command?: number[];
  private answer = 0;
  private mayWrite = false;
  private busyUntil = 0;
  private erase?: { start: number; isSuspended: boolean; left: number };
  private isStale = false;
  private unreadableSince?: number;
  private erases = 0;
  private longestAway = 0;

  constructor(
    uf2: Buffer,
    private readonly cutPower: () => void,
  ) {
    for (let block = 0; block < uf2.length; block += 512) {
      const [address, length] = [uf2.readUInt32LE(block + 12), uf2.readUInt32LE(block + 16)];
      this.cells.set(uf2.subarray(block + 32, block + 32 + length), address - START);
    }
  }

  /** Takes the place of the chip's serial interface, of which boot2 and the firmware use little. */
  attach(chip: Chip, wasOff: boolean) {
    const [ENABLE, STATUS, DATA, READ_COMMAND] = [0x08, 0x28, 0x60, 0xf4];
    const [SELECT_CONTROL, ALWAYS_READY, FOUR_WIRES_ARE_ON] = [0x0c, 0b1110, 2];
    let isSetUp = false;
    chip.peripherals[SERIAL_INTERFACE] = new Registers(
      chip,
      (offset) => (offset === STATUS ? ALWAYS_READY : this.command ? this.answer : FOUR_WIRES_ARE_ON),
      (offset, value) => {
        if (offset === DATA && this.command) {
          this.shift(this.command, value);
        } else if (offset === READ_COMMAND) {
          // The last thing that boot2 sets is the mode byte for continuous reading.
          isSetUp = value >>> 24 === 0xa0;
        } else if (offset === ENABLE && value === 1 && isSetUp) {
          this.startReading();
        }
      },
    );
    chip.peripherals[FLASH_PINS] = new Registers(
      chip,
      () => 0,
      (offset, value) => {
        if (offset === SELECT_CONTROL) {
          this.select(((value >> 8) & 3) === 2);
        }
      },
    );
    if (wasOff || !this.erase?.isSuspended) {
      this.erase = undefined;
    }
    this.chip = chip;
    [this.command, this.mayWrite, this.busyUntil, this.isStale] = [undefined, false, 0, false];
    this.unreadableSince = undefined;
    this.show(UNREADABLE);
  }

  /** How many erases there were, and the most microseconds for which it could not be read. */
  takeReport(): string {
    const report = `${this.erases} ${Math.ceil(this.longestAway / 1000)}`;
    [this.erases, this.longestAway] = [0, 0];
    return report;
  }

  stopReading() {
    this.unreadableSince = this.now;
    this.show(UNREADABLE);
  }

  flushCache() {
    this.isStale = false;
  }

  private get now() {
    return this.chip.clock.nanos;
  }

  private startReading() {
    if (this.isBusy() || this.isStale) {
      throw new Error("the flash is read while it is busy, or through a stale cache");
    }
    this.longestAway = Math.max(this.longestAway, this.now - (this.unreadableSince ?? this.now));
    this.show(this.cells);
  }

  private show(bytes: Uint8Array) {
    Object.assign(this.chip, { flash: bytes, flashView: new DataView(bytes.buffer) });
  }

  private isBusy(): boolean {
    if (this.erase && !this.erase.isSuspended && this.now >= this.busyUntil) {
      this.cells.fill(0xff, this.erase.start, this.erase.start + SECTOR);
      this.erase = undefined;
    }
    return this.now < this.busyUntil;
  }

  private shift(command: number[], byte: number) {
    command.push(byte);
    const isBusy = this.isBusy();
    if (isBusy && command.length > 1) {
      // The firmware asks far more often than this, but emulating that would take seconds.
      this.chip.clock.tick(Math.min(this.busyUntil - this.now, 25e3));
    }
    this.answer = command[0] === 0x05 ? Number(isBusy) : this.erase?.isSuspended ? 0x82 : 0x02;
  }

  private select(isSelected: boolean) {
    if (!isSelected && this.command) {
      this.perform(this.command);
    }
    this.command = isSelected ? [] : undefined;
  }

  private perform([code, high = 0, middle = 0, low = 0, ...data]: number[]) {
    const [address, isBusy] = [(high << 16) | (middle << 8) | low, this.isBusy()];
    const { erase } = this;
    if (code === 0x05 || code === 0x35) {
      return;
    } else if (code === 0x75) {
      if (erase && !erase.isSuspended) {
        [erase.isSuspended, erase.left] = [true, this.busyUntil - this.now];
        this.busyUntil = this.now + SUSPEND_TIME;
      }
    } else if (code === 0x7a && !isBusy) {
      if (erase) {
        [erase.isSuspended, this.busyUntil] = [false, this.now + erase.left];
      }
    } else if (code === 0x06 && !isBusy) {
      this.mayWrite = true;
    } else if (code === 0x20 && this.mayWrite && !isBusy && !erase) {
      this.beginErase(address - (address % SECTOR));
    } else if (code === 0x02 && this.mayWrite && !isBusy && erase?.start !== (address & -SECTOR)) {
      this.program(address, data);
    } else {
      throw new Error(`the flash cannot take the command ${code ?? -1} now`);
    }
  }

  /** Starts a write or an erase, and says whether the power fails during it. */
  private begin(time: number): boolean {
    [this.mayWrite, this.isStale, this.busyUntil] = [false, true, this.now + time];
    const isCut = this.untilCut-- === 1;
    if (isCut) {
      this.cutPower();
    }
    return isCut;
  }

  /** Until an erase ends, the sector has only some of its bits set. */
  private beginErase(start: number) {
    this.begin(ERASE_TIME);
    const sector = this.cells.subarray(start, start + SECTOR);
    sector.set(sector.map((byte, index) => byte | (index * 37)));
    this.erase = { start, isSuspended: false, left: 0 };
    this.erases += 1;
  }

  private program(address: number, data: number[]) {
    const isCut = this.begin(programTime(data.length));
    data.forEach((byte, index) => {
      const place = (address & -PAGE) + ((address + index) % PAGE);
      const spared = isCut && index >= data.length >> 1 ? 0x5a : 0;
      this.cells[place] = (this.cells[place] ?? 0) & (byte | spared);
    });
  }
}
