/** Colours and indentation for each kind of file. The compiler judges; these only tint. */

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { scheme } from "@codemirror/legacy-modes/mode/scheme";
import { simpleMode } from "@codemirror/legacy-modes/mode/simple-mode";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

const KEYWORDS =
  "and as call case catch const data declare dim do else elseif end exit for function goto if " +
  "import include input let local loop mod next not on option or print read restore resume " +
  "return select shl shr sleep static step sub swap then to try until using wend while xor";

const basic = simpleMode({
  start: [
    { regex: /(?:'|rem\b).*/i, token: "comment" },
    { regex: /"[^"]*"?/, token: "string" },
    { regex: /&[hbo]\w+|\d[\d.]*|(?:true|false)\b/i, token: "number" },
    { regex: new RegExp(`(?:${KEYWORDS.replaceAll(" ", "|")})\\b`, "i"), token: "keyword" },
    { regex: /[\w$]+/, token: null },
  ],
  languageData: { commentTokens: { line: "'" }, closeBrackets: { brackets: ["(", '"'] } },
});

const wiring = simpleMode({ start: [{ regex: /#.*/, token: "comment" }] });

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--faint)" },
  { tag: tags.string, color: "var(--string)" },
  { tag: [tags.number, tags.atom], color: "var(--number)" },
  { tag: [tags.keyword, tags.standard(tags.variableName)], color: "var(--keyword)" },
]);

export function isProgram(file: string): boolean {
  return !/\.(wiring|stim)$/.test(file);
}

export function languageOf(file: string): Extension {
  const parser = !isProgram(file) ? wiring : /\.bas$/i.test(file) ? basic : scheme;
  return [StreamLanguage.define(parser), syntaxHighlighting(colours)];
}
