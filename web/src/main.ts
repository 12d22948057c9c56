/** Starts the page, and works the controls that choose, keep and share a program. */

import { download, find, make, messageOf } from "./dom";
import { Page } from "./page";
import { loadEngine, Remote } from "./remote";
import { linked, linkTo, opened } from "./sharing";
import { Shelf } from "./shelf";

const programs = find("program", HTMLSelectElement);

function warn(text: string): void {
  find("notice", HTMLElement).textContent = text;
}

function onClick(id: string, act: () => unknown): void {
  find(id, HTMLButtonElement).onclick = act;
}

function open(page: Page, shelf: Shelf, title: string): void {
  const group = (label: string, titles: string[]) =>
    make("optgroup", { label }, ...titles.map((value) => make("option", { value }, value)));
  const { own, examples } = shelf.titles();
  programs.replaceChildren(group("Yours", own), group("Examples", examples));
  page.open(shelf.take(title));
  programs.value = shelf.current;
}

async function followLink(page: Page, shelf: Shelf): Promise<void> {
  try {
    const project = await linked();
    if (project) open(page, shelf, shelf.add(project));
  } catch {
    warn("The link is damaged or was cut short, so its program could not be opened.");
  }
}

async function share(page: Page): Promise<void> {
  const link = await linkTo(page.project);
  try {
    await navigator.clipboard.writeText(link);
    page.tell("A link to this program has been copied");
  } catch {
    page.console.note(`A link to this program:\n${link}`);
  }
}

function offerFiles(page: Page, shelf: Shelf): void {
  const picker = find("picker", HTMLInputElement);
  onClick("open", () => picker.click());
  picker.onchange = async () => {
    try {
      open(page, shelf, shelf.add(await opened([...(picker.files ?? [])], page.project.board)));
    } catch (error) {
      page.console.note(`error: ${messageOf(error)}`, "error");
    }
    picker.value = "";
  };
  onClick("save", () => download(page.editor.file, page.project.files[page.editor.file] ?? ""));
  onClick("share", () => share(page));
  onClick("discard", () => {
    if (!confirm(`Discard your work on ${shelf.current}?`)) return;
    shelf.discard();
    open(page, shelf, shelf.current);
  });
}

function offerRunning(page: Page): void {
  onClick("run", () => page.run());
  onClick("stop", () => page.stop());
  onkeydown = (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    if (event.shiftKey) page.stop();
    else void page.run();
  };
  const input = find("typed", HTMLInputElement);
  find("typing", HTMLFormElement).onsubmit = (event) => {
    event.preventDefault();
    page.type(`${input.value}\n`);
    input.value = "";
  };
}

async function start(): Promise<void> {
  const module = await loadEngine();
  const [service, shelf] = [new Remote(module), new Shelf(warn)];
  const boards = await service.ask("boards", {});
  const page = new Page(module, service, boards, (project) => shelf.keep(project));

  const choice = find("board", HTMLSelectElement);
  choice.replaceChildren(...boards.map(({ name }) => make("option", {}, name)));
  choice.onchange = () => page.chooseBoard(choice.value);
  programs.onchange = () => open(page, shelf, programs.value);
  offerFiles(page, shelf);
  offerRunning(page);
  open(page, shelf, shelf.current);
  onhashchange = () => followLink(page, shelf);
  await followLink(page, shelf);
  document.body.inert = false;
}

start().catch((error) => warn(`Smidge cannot start in this browser: ${messageOf(error)}`));
