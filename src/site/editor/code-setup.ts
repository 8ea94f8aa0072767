import { autocompletion, type CompletionSource } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { lintGutter, lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { type Extension, StateEffect, type StateEffectType, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  hoverTooltip,
  keymap,
  lineNumbers,
  MatchDecorator,
  ViewPlugin,
  type ViewUpdate,
} from "@codemirror/view";
import type { Schema } from "../editing/schema.ts";
import { keyHelp, suggest } from "../editing/suggest.ts";
import { CODE_THEME } from "./code-theme.ts";

export interface LineMark {
  readonly line: number;
  readonly state: "missed" | "matched" | "applied";
}

export const SET_MARKS: StateEffectType<readonly LineMark[]> = StateEffect.define();

/** Colours the lines of the file that a request met. The trace says the same in words. */
const LINE_MARKS = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, changes, newDoc }) {
    const next = effects.find((effect) => effect.is(SET_MARKS))?.value as readonly LineMark[] | undefined;
    if (!next) return marks.map(changes);
    const ranges = next
      .filter(({ line }) => line <= newDoc.lines)
      .map(({ line, state }) => Decoration.line({ class: `cm-${state}` }).range(newDoc.line(line).from));
    return Decoration.set(ranges, true);
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** Comments, and the first word of any other line. */
const DIRECTIVES = new MatchDecorator({
  regexp: /^\s*(?:(#.*)|<?\/?\w+)/g,
  decoration: ([, comment]) => Decoration.mark({ class: comment ? "cm-comment" : "cm-directive" }),
});

const DIRECTIVE_COLOURS = ViewPlugin.define(
  (view) => ({
    decorations: DIRECTIVES.createDeco(view),
    update(update: ViewUpdate): void {
      this.decorations = DIRECTIVES.updateDeco(update, this.decorations);
    },
  }),
  { decorations: ({ decorations }) => decorations },
);

/** Tab is left unbound, so it moves on through the page. With no schema, the file is an `.htaccess`. */
export function extensionsFor(schema: Schema | undefined): Extension {
  return [
    lintGutter(),
    lineNumbers(),
    history(),
    highlightActiveLine(),
    highlightSpecialChars({ addSpecialChars: /\u00a0/ }),
    schema
      ? [yaml(), autocompletion({ override: [completionFrom(schema)], icons: false }), helpFrom(schema)]
      : [DIRECTIVE_COLOURS, LINE_MARKS],
    keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": schema ? "The file, as YAML" : "The file", tabindex: "0" }),
    CODE_THEME,
  ];
}

function completionFrom(schema: Schema): CompletionSource {
  return ({ state, pos, explicit }) => {
    const line = state.doc.lineAt(pos);
    const column = pos - line.from;
    const found = suggest(schema, state.doc.toJSON(), line.number - 1, column);
    // Completion opens by itself only after a dash, a key or a first letter, so that Enter on a blank line still adds a
    // line.
    if (!found || (!explicit && line.text.slice(0, column).trim() === "")) return null;
    const options = found.options.map(({ label, insert, title, description }, index) => ({
      label,
      apply: insert,
      detail: title,
      info: description,
      boost: -index,
    }));
    return { from: line.from + found.from, options };
  };
}

function helpFrom(schema: Schema): Extension {
  return hoverTooltip(({ state }, pos) => {
    const line = state.doc.lineAt(pos);
    const help = keyHelp(schema, state.doc.toJSON(), line.number - 1);
    if (!help || pos < line.from + help.from || pos > line.from + help.to) return null;
    const dom = Object.assign(document.createElement("div"), { className: "cm-help" });
    const title = Object.assign(document.createElement("b"), { textContent: help.schema.title ?? "" });
    dom.append(title, help.schema.description ?? "");
    return { pos: line.from + help.from, end: line.from + help.to, create: () => ({ dom }) };
  });
}
