/** A program's output, as text. */

import { find, make } from "./dom";

/** Older output is dropped, so that a program that never stops printing cannot fill the page. */
const MOST_CHARACTERS = 20_000;

export class Console {
  private readonly element = find("console", HTMLPreElement);
  private decoder = new TextDecoder();
  private length = 0;
  private isMidLine = false;

  clear(): void {
    this.element.replaceChildren();
    [this.decoder, this.length, this.isMidLine] = [new TextDecoder(), 0, false];
  }

  /** Adds what a program has sent, and then the page's own lines about it. */
  show({ output, notes }: { output: number[]; notes: string[] }): void {
    const text = this.decoder.decode(Uint8Array.from(output), { stream: true });
    if (text) this.add(text.slice(-MOST_CHARACTERS), "");
    for (const note of notes) this.note(note);
  }

  note(text: string, kind: "note" | "error" = "note"): void {
    this.add(`${this.isMidLine ? "\n" : ""}${text.trimEnd()}\n`, kind);
  }

  private add(text: string, className: string): void {
    const { element } = this;
    const wasAtEnd = element.scrollHeight - element.scrollTop - element.clientHeight < 20;
    element.append(make("span", { className }, text));
    this.isMidLine = !text.endsWith("\n");
    this.length += text.length;
    while (this.length > MOST_CHARACTERS && element.firstChild !== element.lastChild) {
      this.length -= element.firstChild?.textContent?.length ?? 0;
      element.firstChild?.remove();
    }
    if (wasAtEnd) element.scrollTop = element.scrollHeight;
  }
}
