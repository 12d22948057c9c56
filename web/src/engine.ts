/** Calls the WebAssembly module, in whatever thread this runs. */

import type { Reply } from "./messages";

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  call(): number;
}

export class Engine {
  private exports: Exports;

  constructor(private readonly module: WebAssembly.Module) {
    this.exports = this.instantiate();
  }

  answer(request: object): Reply {
    // JSON cannot carry half of a surrogate pair to Rust.
    const whole = (_: string, value: unknown) =>
      typeof value === "string" ? value.toWellFormed() : value;
    const bytes = new TextEncoder().encode(JSON.stringify(request, whole));
    try {
      this.buffer(bytes.length).set(bytes);
      return JSON.parse(new TextDecoder().decode(this.buffer(this.exports.call()))) as Reply;
    } catch (error) {
      // A trap leaves the module's memory in no state to go on with.
      this.exports = this.instantiate();
      const advice = "the smidge command has more room than a browser";
      return { error: `this was too much for the page (${String(error)}); ${advice}` };
    }
  }

  private instantiate(): Exports {
    return new WebAssembly.Instance(this.module).exports as unknown as Exports;
  }

  private buffer(length: number): Uint8Array {
    const address = this.exports.reserve(length) >>> 0;
    return new Uint8Array(this.exports.memory.buffer, address, length);
  }
}
