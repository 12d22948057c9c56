/** Starts `smidge lsp`, and shows the image's size in the status bar. */

import { type ExtensionContext, StatusBarAlignment, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const command = workspace.getConfiguration("smidge").get("command", "smidge");
  const fileEvents = workspace.createFileSystemWatcher("**/*.{toml,scm,sld,ms,bas}");
  const documentSelector = [{ language: "smidge-scheme" }, { language: "smidge-basic" }];
  const options = { documentSelector, synchronize: { fileEvents } };
  client = new LanguageClient("smidge", "Smidge", { command, args: ["lsp"] }, options);

  const [bar, sizes] = [window.createStatusBarItem(StatusBarAlignment.Right), new Map<string, string>()];
  const showSize = () => {
    bar.text = sizes.get(window.activeTextEditor?.document.uri.toString() ?? "") ?? "";
    if (bar.text) bar.show();
    else bar.hide();
  };
  client.onNotification("smidge/size", ({ uri, text }: { uri: string; text: string | null }) => {
    sizes.set(uri, text ?? "");
    showSize();
  });
  context.subscriptions.push(bar, fileEvents, window.onDidChangeActiveTextEditor(showSize));

  await client.start().catch(() => {
    void window.showErrorMessage(`Cannot run ${command}. Install it, or set smidge.command.`);
  });
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
