import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import type { ChangeSpec, Text } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { type JSX, render } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Finding } from "../../checks/check.ts";
import type { Fix } from "../../model/problem.ts";
import { Message } from "../components/text.tsx";
import type { Schema } from "../editing/schema.ts";
import { extensionsFor, type LineMark, SET_MARKS } from "./code-setup.ts";

/** A new object each time, so that the same line can be asked for twice. */
export interface Jump {
  readonly line: number;
}

interface CodeEditorProps {
  readonly text: string;
  /** Absent for an `.htaccess`. */
  readonly schema?: Schema;
  readonly marks?: readonly LineMark[];
  /** Absent while the current text is still being checked. */
  readonly findings?: readonly Finding[];
  readonly jump?: Jump;
  onChange(text: string): void;
  onFix(fixes: readonly Fix[]): void;
}

export function CodeEditor(props: CodeEditorProps): JSX.Element {
  const { text, schema, findings, marks, jump } = props;
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView | undefined>(undefined);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    // In a shadow root CodeMirror adopts its style sheets, so the page's policy need not allow inline ones.
    const root = host.current?.attachShadow({ mode: "open" });
    const listener = EditorView.updateListener.of(({ docChanged, state }) => {
      if (docChanged) latest.current.onChange(state.doc.toString());
    });
    const extensions = [extensionsFor(latest.current.schema), listener];
    view.current = new EditorView({ root, parent: root, doc: latest.current.text, extensions });
    return () => view.current?.destroy();
  }, []);

  useLayoutEffect(() => {
    const shown = view.current?.state.doc.toString() ?? text;
    if (shown !== text) view.current?.dispatch({ changes: difference(shown, text), userEvent: "replace" });
  }, [text]);

  useLayoutEffect(() => {
    const state = view.current?.state;
    if (!state || !findings) return;
    const diagnostics = findings.map((finding) =>
      diagnosticOf(state.doc, finding, (fix) => latest.current.onFix([fix])),
    );
    view.current?.dispatch(setDiagnostics(state, diagnostics));
  }, [findings]);

  useLayoutEffect(() => {
    if (marks) view.current?.dispatch({ effects: SET_MARKS.of(marks) });
  }, [marks]);

  useLayoutEffect(() => {
    if (!view.current || !jump) return;
    const anchor = rangeOf(view.current.state.doc, jump.line).from;
    view.current.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    view.current.focus();
  }, [jump]);

  return (
    <>
      <div class="code" ref={host} />
      <p class="code-hint hint">
        {schema ? (
          <>
            <kbd>Ctrl</kbd> <kbd>Space</kbd> suggests what can come next. Point at a key to see what it means.
          </>
        ) : (
          "For the PURL that you try, the rule that applies is green, other matches are blue, and misses have a grey bar."
        )}
      </p>
    </>
  );
}

/** Only what differs is replaced, which keeps the cursor in place and makes one step to undo. */
function difference(before: string, after: string): ChangeSpec {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  let end = 0;
  while (start < shorter && before[start] === after[start]) start++;
  while (end < shorter - start && before.at(-1 - end) === after.at(-1 - end)) end++;
  return { from: start, to: before.length - end, insert: after.slice(start, after.length - end) };
}

function diagnosticOf(doc: Text, { line, severity, message, fix }: Finding, apply: (fix: Fix) => void): Diagnostic {
  return {
    ...rangeOf(doc, line),
    severity: severity === "notice" ? "info" : severity,
    message,
    renderMessage: () => {
      const element = document.createElement("span");
      render(<Message text={message} />, element);
      return element;
    },
    actions: fix && [{ name: "Fix", apply: () => apply(fix) }],
  };
}

function rangeOf(doc: Text, number: number): { from: number; to: number } {
  const { from, to, text } = doc.line(Math.min(Math.max(number, 1), doc.lines));
  return { from: from + Math.max(0, text.search(/\S/)), to };
}
