// A Raspberry Pi Pico in rp2040js, which boots the UF2 file that it is given. It runs no faster
// than real time, until its stdin ends.
//
// Each line of stdin is a command and its numbers. `send HEX` gives bytes to the USB serial port,
// whose output comes on stdout as `output HEX`. Every other command is answered by `done TEXT`.

import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { setImmediate } from "node:timers/promises";

import { Board } from "./board.js";

/** Nanoseconds that the chip sleeps before this process does, which costs less in long naps. */
const NAP = 5e6;

const say = (line: string) => process.stdout.write(`${line}\n`);
const board = new Board(readFileSync(process.argv[2] ?? ""), (bytes) => {
  say(`output ${Buffer.from(bytes).toString("hex")}`);
});

/** Carries out a command, which `Emulator` in mod.rs explains, and gives its answer. */
function obey(command: string, numbers: number[]): string | number {
  const [first = 0, second = 0, third = 0] = numbers;
  const { flash, sensor, usb, wires } = board;
  switch (command) {
    case "reset":
      board.restart("pin");
      break;
    case "power":
      board.restart("power");
      break;
    case "cut":
      flash.untilCut = first;
      break;
    case "hang":
      board.hang();
      break;
    case "open":
      usb.setOpen(first !== 0);
      break;
    case "drive":
      wires.drive(first, second !== 0);
      break;
    case "toggle":
      wires.play(first, Array<number>(second).fill(third * 1000));
      break;
    case "reply":
      wires.reply(first, second, numbers.slice(2).map((time) => time * 1000));
      break;
    case "record":
      return wires.record(first).join(" ");
    case "spi":
      return wires.describeSpi();
    case "baud":
      return board.chip.uart[first]?.baudRate ?? 0;
    case "analog":
      wires.setAnalog(first, second);
      break;
    case "stretch":
      [sensor.stretch, sensor.linger] = [first * 1e6, second * 1e6];
      break;
    case "jam":
      sensor.jam(first);
      break;
    case "pin":
      return wires.describe(first);
    case "i2c":
      return sensor.takeLog();
    case "i2c-hertz":
      return sensor.takeSpeed();
    case "flash":
      return flash.takeReport();
    case "starts":
      return board.starts;
    case "milliseconds":
      return Math.floor(board.chip.clock.nanos / 1e6);
    default:
      throw new Error(`there is no command ${command}`);
  }
  return "";
}

let wake: () => void = () => undefined;
const lines = createInterface({ input: process.stdin });
lines.on("close", () => process.exit());
lines.on("line", (line) => {
  const [command = "", ...words] = line.split(" ");
  if (command === "send") {
    board.usb.send(Buffer.from(words.join(""), "hex"));
  } else {
    say(`done ${obey(command, words.map(Number))}`);
  }
  wake();
});

for (let slept = 0; ; ) {
  slept += board.run();
  if (slept < NAP) {
    await setImmediate();
    continue;
  }
  await new Promise<void>((resolve) => {
    wake = resolve;
    setTimeout(resolve, slept / 1e6);
  });
  slept = 0;
}
