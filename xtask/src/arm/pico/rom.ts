// What the firmware needs of the boot ROM, which rp2040js lacks. Each routine is a breakpoint.

import type { Chip } from "./board.js";
import type { Flash } from "./flash.js";

/** Where the ROM keeps the address of the routine that finds the others by two letters. */
const FINDER_POINTER = 0x18;
const FIRST_ROUTINE = 0x100;

const BOOT2_BYTES = 256;
const BOOT2_COPY = 0x2004_1f00;

const BREAKPOINT = 0xbe00;
const RETURN = 0x4770;

/** The CRC-32 that the ROM uses: the highest bit first, and no inversion at the end. */
function checksum(bytes: Uint8Array): number {
  let sum = -1;
  for (const byte of bytes) {
    sum ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) {
      sum = (sum << 1) ^ (sum < 0 ? 0x04c1_1db7 : 0);
    }
  }
  return sum >>> 0;
}

/** Checks the second-stage boot loader in the flash and starts it, as the ROM does. */
export function boot(chip: Chip, flash: Flash) {
  const { core } = chip;
  const addressOf = (index: number) => FIRST_ROUTINE + 4 * index + 1;
  const find = () => {
    const [, letters = 0] = core.registers;
    const name = String.fromCharCode(letters & 0xff, letters >> 8);
    const index = routines.findIndex(([known]) => known === name);
    if (index < 0) {
      throw new Error(`the ROM's routine ${name} has no stand-in`);
    }
    core.registers[0] = addressOf(index);
  };
  const routines: [string, () => void][] = [
    ["", find],
    ["IF", () => undefined],
    ["EX", flash.stopReading.bind(flash)],
    ["FC", flash.flushCache.bind(flash)],
  ];
  chip.bootrom[FINDER_POINTER / 4] = addressOf(0);
  routines.forEach((_, index) => {
    chip.bootrom[FIRST_ROUTINE / 4 + index] = (RETURN << 16) | BREAKPOINT | index;
  });
  chip.onBreak = (index) => {
    const routine = core.PC < 0x4000 ? routines[index] : undefined;
    if (!routine) {
      throw new Error(`no instruction can be run at ${(core.PC - 2).toString(16)}`);
    }
    routine[1]();
  };

  const boot2 = Buffer.from(flash.cells.subarray(0, BOOT2_BYTES));
  if (checksum(boot2.subarray(0, -4)) !== boot2.readUInt32LE(BOOT2_BYTES - 4)) {
    throw new Error("the flash has no second-stage boot loader");
  }
  boot2.forEach((byte, index) => {
    chip.writeUint8(BOOT2_COPY + index, byte);
  });
  core.SP = BOOT2_COPY;
  core.LR = 0;
  core.PC = BOOT2_COPY;
}
