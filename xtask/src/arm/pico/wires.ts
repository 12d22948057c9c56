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
        spi.completeTransmit(hasPins && spi.enabled && spi.spiMode === 0 ? ~byte & 0xff : 0);
      };
    }
  }

  level(pin: number): boolean {
    return this.wire(pin).level;
  }

  drive(pin: number, level?: boolean) {
    this.wire(pin).outside = level;
    this.settle(pin);
  }

  /** Changes a pin's level `count` times, after `gap` nanoseconds each. */
  toggle(pin: number, count: number, gap: number) {
    const alarm = this.chip.clock.createAlarm(() => {
      this.drive(pin, !this.level(pin));
      if (--count > 0) {
        alarm.schedule(gap);
      }
    });
    alarm.schedule(gap);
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
    if (level) {
      [wire.period, wire.rose] = [now - (wire.rose ?? now), now];
    } else {
      wire.width = now - (wire.rose ?? now);
    }
    gpio?.setInputValue(level);
    this.onChange(pin);
  }
}
