/** The CodeMirror editor, with the language service's errors, completions, help and definitions. */

import * as complete from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, EditorView, hoverTooltip, keymap, lineNumbers } from "@codemirror/view";

import { make } from "./dom";
import { isProgram, languageOf } from "./languages";
import type { Help, Place, Position, Problem, Project, Where } from "./messages";
import type { Remote } from "./remote";

/** Marks the line that starts at an offset as a fault's, or with `null` none. */
const setFault = StateEffect.define<number | null>();

const fault = StateField.define({
  create: () => Decoration.none,
  update(marks, transaction) {
    const effect = transaction.effects.find((effect) => effect.is(setFault));
    const start = effect?.is(setFault) ? effect.value : null;
    if (start !== null) return Decoration.set(Decoration.line({ class: "fault" }).range(start));
    return effect || transaction.docChanged ? Decoration.none : marks;
  },
  provide: (field) => EditorView.decorations.from(field),
});

function offsetOf(text: Text, { line, column }: Position): number {
  if (line >= text.lines) return text.length;
  const { from, to } = text.line(line + 1);
  return Math.min(from + column, to);
}

/** A sentence has code between backquotes. */
function card({ usage, sentence }: Help): HTMLElement {
  const parts = sentence.split("`").map((part, index) => (index % 2 ? make("code", {}, part) : part));
  return make("div", { className: "help" }, make("pre", {}, usage), ...parts);
}

/** What the editor needs of the page around it. */
export interface Owner {
  project(): Project;
  onEdit(text: string): void;
  reveal(place: Place): void;
}

export class Editor {
  file = "";
  private readonly view: EditorView;
  /** The files that were shown before, each with its history. */
  private readonly others = new Map<string, EditorState>();

  constructor(
    parent: HTMLElement,
    private readonly service: Remote,
    private readonly owner: Owner,
  ) {
    this.view = new EditorView({ parent });
  }

  /** Shows the main file of a project that has just been opened. */
  begin(): void {
    this.others.clear();
    this.file = this.owner.project().main;
    this.view.setState(this.stateOf(this.file));
  }

  show(file: string): void {
    this.others.set(this.file, this.view.state);
    this.file = file;
    this.view.setState(this.others.get(file) ?? this.stateOf(file));
  }

  markProblems(problems: Problem[]): void {
    const { state } = this.view;
    const diagnostics = problems.map(({ range, is_error, message }) => ({
      from: offsetOf(state.doc, range.start),
      to: offsetOf(state.doc, range.end),
      severity: is_error ? ("error" as const) : ("warning" as const),
      message,
    }));
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }

  markFault(position: Position | null): void {
    const start = position && offsetOf(this.view.state.doc, { line: position.line, column: 0 });
    const scroll = start === null ? [] : [EditorView.scrollIntoView(start)];
    this.view.dispatch({ effects: [setFault.of(start), ...scroll] });
  }

  moveTo(position: Position): void {
    const anchor = offsetOf(this.view.state.doc, position);
    this.view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.view.focus();
  }

  private stateOf(file: string): EditorState {
    const assistance = [
      complete.autocompletion({ override: [(context) => this.complete(context)] }),
      hoverTooltip((_, offset) => this.hover(offset)),
      keymap.of([{ key: "F12", run: () => (void this.goToDefinition(), true) }]),
    ];
    // Tab is left to move the focus, and Ctrl+Enter to run.
    const keys = [...complete.closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...lintKeymap];
    const extensions = [
      [lineNumbers(), lintGutter(), history(), bracketMatching(), complete.closeBrackets(), fault],
      [EditorView.lineWrapping, languageOf(file), isProgram(file) ? assistance : []],
      keymap.of([{ key: "Mod-Enter", run: () => true }, ...keys]),
      EditorView.contentAttributes.of({ "aria-label": file }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) this.owner.onEdit(state.doc.toString());
      }),
    ];
    return EditorState.create({ doc: this.owner.project().files[file] ?? "", extensions });
  }

  private where(offset: number): Where {
    const line = this.view.state.doc.lineAt(offset);
    const position = { line: line.number - 1, column: offset - line.from };
    return { project: this.owner.project(), file: this.file, position };
  }

  private async complete(context: complete.CompletionContext) {
    const name = /\.bas$/i.test(this.file) ? /[a-z_$][\w$.]*$/i : /[^\s()[\]";'`,]+$/;
    const typed = context.matchBefore(name)?.text ?? "";
    if (!context.explicit && !/^[a-z$]./i.test(typed)) return null;
    const { range, names } = await this.service.ask("complete", this.where(context.pos));
    // After a whole name, such as `Loop`, Enter must start a line and not pick from a list.
    const isWhole = (text: string) => names.some((it) => it.name.toLowerCase() === text.toLowerCase());
    if (!context.explicit && isWhole(typed)) return null;
    return {
      from: offsetOf(context.state.doc, range.start),
      options: names.map((help) => ({ label: help.name, type: help.kind, info: () => card(help) })),
      validFor: (text: string) => name.exec(text)?.index === 0 && !isWhole(text),
    };
  }

  private async hover(offset: number) {
    const { doc } = this.view.state;
    const found = await this.service.ask("hover", this.where(offset));
    if (!found) return null;
    const [{ start, end }, help] = found;
    return { pos: offsetOf(doc, start), end: offsetOf(doc, end), create: () => ({ dom: card(help) }) };
  }

  private async goToDefinition(): Promise<void> {
    const place = await this.service.ask("definition", this.where(this.view.state.selection.main.head));
    if (place) this.owner.reveal(place);
  }
}
