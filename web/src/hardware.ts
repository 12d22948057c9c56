/** The buttons that put a program on a real board. */

import type { Console } from "./console";
import { download, find, messageOf } from "./dom";
import type { Board, Ending, Job, Project } from "./messages";
import type { Remote } from "./remote";
import { Connection } from "./serial";

/** What these buttons need of the page around them. */
export interface Owner {
  project(): Project;
  /** Makes way for a real board. */
  onConnect(): void;
  onEnd(ending: Ending): void;
  tell(status: string): void;
}

export class Hardware {
  connection: Connection | undefined;
  private board: Board | undefined;
  private readonly buttons = {
    flash: find("flash", HTMLButtonElement),
    upload: find("upload", HTMLButtonElement),
    firmware: find("firmware", HTMLButtonElement),
    disconnect: find("disconnect", HTMLButtonElement),
  };

  constructor(
    private readonly engine: Remote,
    private readonly console: Console,
    private readonly owner: Owner,
  ) {
    const { flash, upload, firmware, disconnect } = this.buttons;
    flash.onclick = () => this.attempt(() => this.connect("flash"));
    upload.onclick = () => this.attempt(() => this.connect("upload"));
    firmware.onclick = () => this.attempt(() => this.offerFile());
    disconnect.onclick = () => this.connection?.leave();
  }

  /** Offers what can be done with `board`. */
  offer(board = this.board): void {
    this.board = board;
    const { flash, upload, firmware, disconnect } = this.buttons;
    const way = board?.flashing ?? "none";
    flash.hidden = way !== "boot-loader";
    upload.hidden = way === "none";
    firmware.hidden = way === "none" || way === "boot-loader";
    flash.disabled = upload.disabled = this.connection !== undefined;
    disconnect.hidden = this.connection === undefined;
  }

  private async attempt(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      // The user has closed the list of ports.
      if (error instanceof DOMException && error.name === "NotFoundError") return;
      this.console.note(`error: ${messageOf(error)}`, "error");
      this.owner.tell("That failed; see the console");
    }
  }

  private async connect(job: Job): Promise<void> {
    const project = structuredClone(this.owner.project());
    if (!("serial" in navigator)) return this.explainNoSerial(project);
    this.connection = new Connection(await navigator.serial.requestPort(), this.engine);
    this.owner.onConnect();
    this.owner.tell("Connecting");
    this.offer();
    try {
      // Opening the port resets an Arduino, which a program with errors should not do.
      if (job === "upload") await this.engine.ask("image", { project });
      const ending = await this.connection.work(project, job, (news) => {
        this.console.show(news);
        if (!news.progress) return;
        const [doing, done, all] = news.progress;
        this.owner.tell(all ? `${doing}: ${Math.floor((100 * done) / all)}%` : doing);
      });
      if (ending) this.owner.onEnd(ending);
      else this.owner.tell("Disconnected");
    } finally {
      this.connection = undefined;
      this.offer();
    }
  }

  private explainNoSerial({ main, board }: Project): void {
    const file = this.buttons.firmware.hidden ? "" : "\nDownload firmware works in any browser.";
    this.console.note(
      "This browser has no Web Serial. Open the page over https in Chrome or Edge on a computer, " +
        `or save the program and use the command:\n  smidge flash ${board} --program ${main}${file}`,
    );
  }

  private async offerFile(): Promise<void> {
    const { name, contents } = await this.engine.ask("firmware", { project: this.owner.project() });
    download(name, Uint8Array.from(contents));
    const step = this.board?.flashing === "drive" ? "Copy it to the board's drive" : "Write it";
    this.console.note(`${name} has the firmware and your program. ${step}: ${this.board?.advice}.`);
  }
}
