/** Gives a page a Web Serial port whose other end is an emulator's pty. */

import { closeSync, constants, openSync, readSync, writeSync } from "node:fs";

import type { Page } from "playwright-core";

type Wire = (action: "open" | "close" | "read" | "write", bytes?: number[]) => Promise<number[]>;

/** Runs in the page. A pty has no DTR, but the emulator resets its chip when the pty is opened. */
function install(): void {
  const wire = (window as unknown as { wire: Wire }).wire;
  const port = {
    readable: null as ReadableStream | null,
    writable: null as WritableStream | null,
    async open() {
      await wire("open");
      let isCancelled = false;
      this.readable = new ReadableStream({
        async pull(controller) {
          let bytes: number[] = [];
          while (bytes.length === 0 && !isCancelled) bytes = await wire("read");
          if (!isCancelled) controller.enqueue(Uint8Array.from(bytes));
        },
        cancel: () => void (isCancelled = true),
      });
      const write = async (bytes: Uint8Array) => void (await wire("write", [...bytes]));
      this.writable = new WritableStream({ write });
    },
    async close() {
      this.readable = this.writable = null;
      await wire("close");
    },
    setSignals: (signals: SerialOutputSignals) => wire(signals.dataTerminalReady ? "open" : "close"),
  };
  Object.defineProperty(navigator, "serial", { value: { requestPort: () => Promise.resolve(port) } });
}

export async function bridge(page: Page, path: string): Promise<void> {
  let pty: number | undefined;
  const buffer = new Uint8Array(4096);
  const read = () => {
    try {
      return pty === undefined ? [] : [...buffer.subarray(0, readSync(pty, buffer))];
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EAGAIN") return [];
      throw error;
    }
  };
  const wire: Wire = async (action, bytes = []) => {
    if (action === "open") {
      pty ??= openSync(path, constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK);
    } else if (action === "close" && pty !== undefined) {
      closeSync(pty);
      pty = undefined;
    } else if (action === "write" && pty !== undefined) {
      writeSync(pty, Uint8Array.from(bytes));
    }
    for (let tries = 0; action === "read" && tries < 50; tries++) {
      const received = read();
      if (received.length > 0) return received;
      await new Promise((resolve) => setTimeout(resolve, 2));
    }
    return [];
  };
  await page.exposeFunction("wire", wire);
  await page.addInitScript(install);
}
