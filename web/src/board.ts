/** The simulated board: its LED, its pins, which are also buttons, and its analog inputs. */

import { find, make, Slider } from "./dom";
import type { Board, Frame } from "./messages";

const FULL_SCALE = 1023;

/** Does an event, written as in a stimulus file. One with a `setting` outlasts a restart. */
export type Play = (event: string, setting?: string) => void;

export class BoardView {
  private readonly led = find("led", HTMLElement);
  private pins: HTMLButtonElement[] = [];
  private sliders: Slider[] = [];
  private ledPin = -1;

  constructor(private readonly play: Play) {}

  draw(board: Board): void {
    this.ledPin = board.led;
    find("board-name", HTMLElement).textContent = board.description;
    this.pins = Array.from({ length: board.pins }, (_, pin) => this.pin(pin, board));
    const half = Math.ceil(board.pins / 2);
    find("upper-pins", HTMLElement).replaceChildren(...this.pins.slice(0, half));
    find("lower-pins", HTMLElement).replaceChildren(...this.pins.slice(half));
    this.sliders = Array.from({ length: board.analog }, (_, channel) => {
      const slide = (value: string) => this.play(`adc ${channel} ${value}`, `adc ${channel}`);
      return new Slider(`ADC ${channel}`, [0, FULL_SCALE, 1], "", slide);
    });
    find("analog", HTMLElement).replaceChildren(...this.sliders.map((slider) => slider.element));
    this.reset();
  }

  /** Shows the board as it is when a program starts. */
  reset(): void {
    for (const pin of this.pins.keys()) this.light(pin, 0, null);
    for (const slider of this.sliders) slider.show(0);
  }

  show({ pins, analog }: Frame): void {
    for (const [pin, changes] of Object.entries(pins)) {
      const last = changes.at(-1);
      if (last) this.light(Number(pin), last.height, last.label);
    }
    for (const [channel, value] of Object.entries(analog)) this.sliders[Number(channel)]?.show(value);
  }

  private light(pin: number, height: number, label: string | null): void {
    const button = this.pins[pin];
    if (!button) return;
    button.style.setProperty("--lit", String(height));
    button.classList.toggle("high", height >= 0.5);
    button.title = `pin ${pin}: ${label ?? (height ? "high" : "low")}`;
    if (pin !== this.ledPin) return;
    this.led.style.setProperty("--lit", String(height));
    this.led.ariaLabel = height ? "LED on" : "LED off";
  }

  /** While it is held, the pin is driven to the level that it did not have. */
  private pin(pin: number, board: Board): HTMLButtonElement {
    const name = Object.entries(board.pin_names).find(([, number]) => number === pin)?.[0];
    const label = name && name.length <= 4 ? name.toUpperCase() : String(pin);
    const button = make("button", { ariaLabel: `pin ${label}`, ariaPressed: "false" }, label);
    const hold = (isHeld: boolean) => {
      if (button.ariaPressed === String(isHeld)) return;
      button.ariaPressed = String(isHeld);
      const other = button.classList.contains("high") ? "low" : "high";
      this.play(`pin ${pin} ${isHeld ? other : "float"}`);
    };
    button.onpointerdown = () => hold(true);
    button.onkeydown = ({ key }) => void ([" ", "Enter"].includes(key) && hold(true));
    button.onpointerup = button.onpointerleave = button.onkeyup = button.onblur = () => hold(false);
    return button;
  }
}
