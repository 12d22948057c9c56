/** An engine in a worker of its own, so that no loop or macro can freeze the page. */

import type { Reply, Requests } from "./messages";
import { unpack } from "./packing";

const script = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));

export async function loadEngine(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(await unpack(PACKED_ENGINE).arrayBuffer());
}

export class Remote {
  private worker: Worker;
  private waiting: ((reply: Reply) => void)[] = [];

  constructor(private readonly module: WebAssembly.Module) {
    this.worker = this.spawn();
  }

  async ask<Name extends keyof Requests>(
    name: Name,
    request: Requests[Name][0],
  ): Promise<Requests[Name][1]> {
    const reply = await new Promise<Reply>((resolve) => {
      this.waiting.push(resolve);
      this.worker.postMessage({ [name]: request });
    });
    if ("error" in reply) throw new Error(reply.error);
    return reply.ok as Requests[Name][1];
  }

  /** Ends whatever it is busy with. The requests that wait then fail. */
  interrupt(): void {
    if (this.waiting.length === 0) return;
    this.worker.onmessage = null;
    this.worker.terminate();
    this.worker = this.spawn();
    for (const settle of this.waiting.splice(0)) settle({ error: "interrupted" });
  }

  private spawn(): Worker {
    const worker = new Worker(script);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.waiting.shift()?.(data);
    worker.postMessage(this.module);
    return worker;
  }
}
