/** The devices that are wired to the simulated board: what each shows, measures and can do. */

import type { Play } from "./board";
import { find, make, Slider } from "./dom";
import type { Device, View } from "./messages";

function picture(width: number, lit: string): HTMLElement {
  const height = lit.length / width;
  const canvas = make("canvas", { width, height, className: "pixels", role: "img" });
  canvas.ariaLabel = `a display of ${width} by ${height} pixels`;
  canvas.style.width = `${width * (width > 16 ? 2 : 16)}px`;
  const image = new ImageData(width, height);
  for (let index = 0; index < lit.length; index++) {
    if (lit[index] === "1") image.data.set([150, 225, 255, 255], index * 4);
  }
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

function light(colour: number[]): HTMLElement {
  const element = make("span", { title: `red, green and blue: ${colour.join(", ")}` });
  element.style.background = `rgb(${colour.join(" ")})`;
  return element;
}

function drawing(view: View | null): HTMLElement | string {
  if (!view) return "";
  if ("rows" in view) return make("pre", { className: "characters" }, view.rows.join("\n"));
  if ("lit" in view) return picture(view.width, view.lit);
  if ("colours" in view) return make("div", { className: "lights" }, ...view.colours.map(light));
  return view.level;
}

class Card {
  readonly element: HTMLElement;
  private readonly screen = make("div");
  private readonly sliders: Slider[];
  private drawn = "";

  constructor({ name, readings, actions }: Device, play: Play) {
    this.sliders = readings.map((reading) => {
      const setting = `${name} ${reading.name}`;
      const slide = (value: string) => play(`${setting} ${value}`, setting);
      return new Slider(reading.name, [reading.least, reading.most, 0.5], reading.unit, slide);
    });
    const forms = actions.map((action) => {
      const placeholder = action.arguments.join(", ");
      const input = make("input", { placeholder, ariaLabel: placeholder, required: true });
      const form = make("form", {}, make("button", {}, action.name), placeholder ? input : "");
      form.onsubmit = (event) => {
        event.preventDefault();
        play(`${name} ${action.name} ${input.value}`);
      };
      return form;
    });
    const parts = [make("h3", {}, name), this.screen, ...this.sliders.map((it) => it.element), ...forms];
    this.element = make("section", { className: "device", ariaLabel: name }, ...parts);
  }

  show({ readings, view }: Device): void {
    readings.forEach(({ value }, index) => this.sliders[index]?.show(value));
    const wanted = JSON.stringify(view);
    if (wanted !== this.drawn) this.screen.replaceChildren(drawing(view));
    this.drawn = wanted;
  }
}

export class Devices {
  private cards: Card[] = [];
  private wired = "";

  constructor(private readonly play: Play) {}

  show(devices: Device[]): void {
    // The cards stay for as long as they can, since one may have the focus.
    const wired = JSON.stringify(devices.map((it) => [it.name, it.actions, it.readings.length]));
    if (wired !== this.wired) {
      this.wired = wired;
      this.cards = devices.map((device) => new Card(device, this.play));
      find("devices", HTMLElement).replaceChildren(...this.cards.map((card) => card.element));
    }
    devices.forEach((device, index) => this.cards[index]?.show(device));
  }
}
