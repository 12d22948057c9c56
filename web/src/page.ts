/** Joins the editor, the simulated board and the real one around the current program. */

import { BoardView, type Play } from "./board";
import { Console } from "./console";
import { Devices } from "./devices";
import { find, make, messageOf } from "./dom";
import { Editor } from "./editor";
import { Hardware } from "./hardware";
import type { Board, Ending, Frame, Project, Size } from "./messages";
import { Plot } from "./plot";
import { Remote } from "./remote";
import { Simulation } from "./simulation";

/** The milliseconds after a key in which another may come before the program is compiled. */
const TYPING_PAUSE = 80;

const NO_DEVICES = "# One device a line, such as:\n# bme280\n# ssd1306\n# ws2812 data 6 count 8\n";

export class Page {
  readonly console = new Console();
  readonly editor: Editor;
  project: Project = { files: {}, main: "", board: "" };
  private readonly simulation: Simulation;
  private readonly hardware: Hardware;
  private readonly boardView: BoardView;
  private readonly devices: Devices;
  private readonly plot = new Plot();
  /** Run was pressed, and Stop has not been since. Each edit then runs the program anew. */
  private isLive = false;
  private edits = 0;
  private isChecking = false;
  private pause: number | undefined;

  constructor(
    module: WebAssembly.Module,
    private readonly service: Remote,
    private readonly boards: Board[],
    private readonly keep: (project: Project) => void,
  ) {
    const project = () => this.project;
    const play: Play = (event, setting) => this.simulation.play(event, setting);
    [this.boardView, this.devices] = [new BoardView(play), new Devices(play)];
    this.editor = new Editor(find("editor", HTMLElement), service, {
      project,
      onEdit: (text) => this.edit(text),
      reveal: (place) => void (this.showFile(place.path) && this.editor.moveTo(place.range.start)),
    });
    this.simulation = new Simulation(new Remote(module), {
      onStart: () => this.begin(),
      onFrame: (frame) => this.show(frame),
    });
    this.hardware = new Hardware(new Remote(module), this.console, {
      project,
      onConnect: () => (this.stop(), this.clear()),
      onEnd: (ending) => this.end(ending),
      tell: (status) => this.tell(status),
    });
  }

  /** Shows `project`, which does not run until it is asked to. */
  open(project: Project): void {
    this.project = project;
    if (!Object.keys(project.files).some((name) => name.endsWith(".wiring"))) {
      project.files["devices.wiring"] = NO_DEVICES;
    }
    const tabs = Object.keys(project.files).map((name) =>
      make("button", { value: name, onclick: () => this.showFile(name) }, name),
    );
    find("files", HTMLElement).replaceChildren(...tabs);
    this.editor.begin();
    this.drawBoard();
    this.showFile(project.main);
  }

  chooseBoard(name: string): void {
    this.project.board = name;
    this.drawBoard();
    this.keep(this.project);
    void this.check();
  }

  async run(): Promise<void> {
    // The last edit must not start the program a second time.
    clearTimeout(this.pause);
    void this.check();
    this.hardware.connection?.leave();
    this.setLive(true);
    this.tell("Compiling");
    await this.simulation.start(this.project).catch((error) => {
      if (!this.isLive) return;
      this.stop();
      this.console.note(`error: ${messageOf(error)}`, "error");
    });
  }

  stop(): void {
    this.setLive(false);
    this.simulation.stop();
    this.tell("Stopped");
  }

  /** Sends `text` to the program, wherever it runs. */
  type(text: string): void {
    (this.hardware.connection ?? this.simulation).type(text);
  }

  tell(status: string): void {
    find("status", HTMLElement).textContent = status;
  }

  private setLive(isLive: boolean): void {
    this.isLive = isLive;
    find("stop", HTMLButtonElement).disabled = !isLive;
  }

  private drawBoard(): void {
    const named = (name: string) => this.boards.find((board) => board.name === name);
    const board = named(this.project.board) ?? named("uno");
    if (!board) return;
    this.project.board = find("board", HTMLSelectElement).value = board.name;
    this.stop();
    this.simulation.settings.clear();
    this.boardView.draw(board);
    this.devices.show([]);
    this.hardware.offer(board);
    this.clear();
    this.tell("Ready");
  }

  /** Says whether the project has such a file. */
  private showFile(file: string): boolean {
    if (!Object.hasOwn(this.project.files, file)) return false;
    if (file !== this.editor.file) this.editor.show(file);
    for (const tab of find("files", HTMLElement).querySelectorAll("button")) {
      tab.ariaPressed = String(tab.value === file);
    }
    void this.check();
    return true;
  }

  private edit(text: string): void {
    this.project.files[this.editor.file] = text;
    this.edits++;
    this.keep(this.project);
    clearTimeout(this.pause);
    this.pause = window.setTimeout(() => {
      // While the program has errors, which the editor marks, the last good one goes on.
      const started = this.isLive ? this.simulation.start(this.project) : Promise.resolve();
      // The check compiles it too, and would slow the start on a machine with few cores.
      void started.catch(() => undefined).then(() => this.check());
    }, TYPING_PAUSE);
  }

  /** Marks the problems and shows the size. What changes meanwhile is checked next. */
  private async check(): Promise<void> {
    const asked = ++this.edits;
    if (this.isChecking) return;
    this.isChecking = true;
    const request = { project: this.project, file: this.editor.file };
    const { problems, size } = await this.service.ask("check", request).catch((error) => {
      const start = { line: 0, column: 0 };
      const problem = { range: { start, end: start }, is_error: true, message: messageOf(error) };
      return { problems: [problem], size: null };
    });
    this.isChecking = false;
    if (asked !== this.edits) return this.check();
    this.editor.markProblems(problems);
    const first = problems.find((problem) => problem.is_error) ?? problems[0];
    const shown = find("problem", HTMLElement);
    shown.textContent = first ? `Line ${first.range.start.line + 1}: ${first.message}` : "";
    shown.className = first?.is_error ? "error" : "note";
    showSize(size);
  }

  private clear(): void {
    this.console.clear();
    this.editor.markFault(null);
    this.boardView.reset();
    this.plot.reset();
  }

  private begin(): void {
    this.clear();
    this.tell("Running");
  }

  private show(frame: Frame): void {
    this.console.show(frame);
    this.boardView.show(frame);
    this.devices.show(frame.devices);
    this.plot.show(frame);
    if (frame.ending) this.end(frame.ending);
  }

  private end(ending: Ending): void {
    if ("status" in ending) {
      return this.tell(ending.status ? `Finished with status ${ending.status}` : "Finished");
    }
    this.tell("Fault");
    this.console.note(ending.text, "error");
    const { place } = ending;
    if (place && this.showFile(place.path)) this.editor.markFault(place.range.start);
  }
}

function showSize(size: Size | null): void {
  const meter = find("meter", HTMLMeterElement);
  const [bytes, room] = [size?.bytes ?? 0, size?.room ?? 0];
  Object.assign(meter, { hidden: !room, max: room, high: room * 0.9, value: bytes });
  const edition = size?.edition ? `, with the ${size.edition} firmware` : "";
  find("size", HTMLElement).textContent = size
    ? `${bytes}${room ? ` of ${room}` : ""} bytes${edition}`
    : "";
}
