/** Finding and making elements. Strings only ever become text, never markup. */

export function find<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no #${id}`);
  return element;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** A labelled slider that shows its value. */
export class Slider {
  readonly element: HTMLElement;
  private readonly input: HTMLInputElement;
  private readonly shown = make("span");

  constructor(
    label: string,
    [least, most, step]: [number, number, number],
    private readonly unit: string,
    onSlide: (value: string) => void,
  ) {
    const limits = { min: String(least), max: String(most), step: String(step) };
    this.input = make("input", { type: "range", ariaLabel: label, ...limits });
    this.input.oninput = () => {
      this.shown.textContent = `${this.input.value} ${unit}`;
      onSlide(this.input.value);
    };
    this.element = make("label", { className: "slider" }, label, this.input, this.shown);
    this.show(least);
  }

  show(value: number): void {
    // A frame is a little behind the hand that drags.
    if (!this.input.matches(":active")) this.input.valueAsNumber = value;
    this.shown.textContent = `${value} ${this.unit}`;
  }
}

export function download(name: string, contents: BlobPart): void {
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function delay(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
