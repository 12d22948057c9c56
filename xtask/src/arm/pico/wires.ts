// What is wired to the pins. rp2040js leaves it to its user to say what level a pin then has.

import { GPIOPinState } from "rp2040js";

import type { Chip } from "./board.js";

const SPI_FUNCTION = 1;
const [SCK, MOSI, MISO] = [18, 19, 16];

interface Wire {
  /** The level that something outside gives it, unless the chip drives it. */
  outside?: boolean;
  level: boolean;
  /** When it last rose, and its last whole pulse and period, in nanoseconds. */
  rose?: number;
  width: number;
  period: number;
}

export class Wires {
  chip!: Chip;
  /** Is told of each change of a level. */
  onChange: (pin: number) => void = () => undefined;
  private readonly wires = new Map<number, Wire>();
  /** The pin that is being recorded, and the times of its changes. */
  private recorded = { pin: -1, times: [] as number[] };
  /** What to do when a pin next rises. */
  private readonly onRise = new Map<number, () => void>();
  private readonly analog: number[] = [0, 0, 0, 0, 0];

  attach(chip: Chip) {
    this.chip = chip;
    Object.assign(chip.adc, { channelValues: this.analog });
    chip.gpio.forEach((gpio, pin) => {
      this.wires.set(pin, { outside: this.wire(pin).outside, level: false, width: 0, period: 0 });
      gpio.addListener(this.settle.bind(this, pin));
      this.settle(pin);
    });
    // The SPI device answers each byte with its complement, if the controller has the pins.
    const [spi] = chip.spi;
    if (spi) {
      spi.onTransmit = (byte) => {
        const hasPins = [SCK, MOSI, MISO].every((it) => chip.gpio[it]?.functionSelect === SPI_FUNCTION);
        spi.completeTransmit(hasPins && spi.enabled ? ~byte & 0xff : 0);
      };
    }
    // Each UART hears what it sends.
    for (const uart of chip.uart) {
      uart.onByte = uart.feedByte.bind(uart);
    }
  }

  level(pin: number): boolean {
    return this.wire(pin).level;
  }

  drive(pin: number, level?: boolean) {
    this.wire(pin).outside = level;
    this.settle(pin);
  }

  /** Changes a pin's level after each of `gaps`, in nanoseconds. */
  play(pin: number, gaps: number[]) {
    const next = () => {
      const gap = gaps.shift();
      if (gap !== undefined) {
        alarm.schedule(gap);
      }
    };
    const alarm = this.chip.clock.createAlarm(() => {
      this.drive(pin, !this.level(pin));
      next();
    });
    next();
  }

  /** The same, from when `trigger` next rises. */
  reply(trigger: number, pin: number, gaps: number[]) {
    this.onRise.set(trigger, this.play.bind(this, pin, gaps));
  }

  /** Begins to record a pin, and gives the nanoseconds between the changes recorded so far. */
  record(pin: number): number[] {
    const { times } = this.recorded;
    this.recorded = { pin, times: [] };
    return times.slice(1).map((time, index) => Math.round(time - (times[index] ?? 0)));
  }

  setAnalog(channel: number, level: number) {
    this.analog[channel] = level;
  }

  /** What the chip does with a pin; for PWM, with the microseconds of a pulse and a period. */
  describe(pin: number): string {
    const PWM_FUNCTION = 4;
    const [gpio, { width, period }] = [this.chip.gpio[pin], this.wire(pin)];
    if (gpio?.functionSelect === PWM_FUNCTION) {
      return `Pulses ${Math.round(width / 1000)} ${Math.round(period / 1000)}`;
    }
    return gpio?.functionSelect === SPI_FUNCTION ? "Spi" : (GPIOPinState[gpio?.value ?? -1] ?? "");
  }

  /** The bus's mode and speed. rp2040js's own `spiMode` swaps modes 2 and 3. */
  describeSpi(): string {
    const [spi] = this.chip.spi;
    const control = spi?.readUint32(0) ?? 0;
    return `${((control >> 5) & 2) | ((control >> 7) & 1)} ${Math.round(spi?.clockFrequency ?? 0)}`;
  }

  private wire(pin: number): Wire {
    return this.wires.get(pin) ?? { level: false, width: 0, period: 0 };
  }

  private settle(pin: number) {
    const [gpio, wire, now] = [this.chip.gpio[pin], this.wire(pin), this.chip.clock.nanos];
    const level = gpio?.outputEnable ? gpio.outputValue : (wire.outside ?? gpio?.pullupEnabled);
    if (level === undefined || level === wire.level) {
      return;
    }
    wire.level = level;
    if (pin === this.recorded.pin) {
      this.recorded.times.push(now);
    }
    if (level) {
      [wire.period, wire.rose] = [now - (wire.rose ?? now), now];
      this.onRise.get(pin)?.();
      this.onRise.delete(pin);
    } else {
      wire.width = now - (wire.rose ?? now);
    }
    gpio?.setInputValue(level);
    this.onChange(pin);
  }
}
