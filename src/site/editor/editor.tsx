import type { JSX } from "preact";
import { useCallback, useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Finding } from "../../checks/check.ts";
import { applyFixes } from "../../checks/fixes.ts";
import type { Fix } from "../../model/problem.ts";
import { useAnswer } from "../browser/use-answer.ts";
import type { ProjectFile } from "../core/draft-service.ts";
import type { ResumedDraft } from "../editing/drafts.ts";
import { schemaFor } from "../editing/schema.ts";
import { cutShortText } from "../words.ts";
import { AddRelease } from "./add-release.tsx";
import { Changes } from "./changes.tsx";
import { Checks } from "./checks.tsx";
import { CodeEditor, type Jump } from "./code-editor.tsx";
import type { LineMark } from "./code-setup.ts";
import type { EditorContext } from "./editor-context.ts";
import { EditorHead } from "./editor-head.tsx";
import { Form } from "./form/form.tsx";
import { Playground } from "./playground.tsx";
import { Proposal } from "./proposal.tsx";
import { TabPanel, Tabs } from "./tabs.tsx";
import { TryPurl } from "./try-purl.tsx";

const TABS = { yaml: "YAML", form: "Form", release: "Add a release" } as const;
type Tab = keyof typeof TABS;

/** Proving what changes waits for a pause in the typing. The checks do not. */
const PAUSE_MS = 300;

interface EditorProps {
  readonly context: EditorContext;
  readonly opened: ProjectFile;
  readonly draft: ResumedDraft;
}

/**
 * The file's text is the only state. The YAML view, the form and the release form all read it and replace it. An
 * `.htaccess` has no schema, so it gets the text view alone, beside the playground.
 */
export function Editor({ context, opened, draft: resumed }: EditorProps): JSX.Element {
  const { file, original } = opened;
  const [draft, setDraft] = useState(resumed);
  const [tab, setTab] = useState(tabOf(location.hash));
  const [jump, setJump] = useState(jumpOf(location.hash));
  const [proposing, setProposing] = useState(false);
  const [kept, setKept] = useState(true);
  const { text } = draft;
  const changed = text !== original;
  const schema = useMemo(() => (context.settings.handWritten ? undefined : schemaFor(context.settings)), [context]);
  const [marks, setMarks] = useState<readonly LineMark[]>();

  const found = useAnswer(useCallback(() => context.checker.check({ file, text }), [context, file, text]));
  const [blankLines, holdBack] = useHeldLines();
  const shown = useMemo(
    () => found.value?.findings.filter((finding) => finding.file !== file || !blankLines.includes(finding.line)),
    [found.value, file, blankLines],
  );
  const checked = { ...found, value: shown };
  const askReview = useCallback(
    async () => (changed ? context.reviewer.review({ file, text }) : undefined),
    [context, file, text, changed],
  );
  const review = useAnswer(askReview, PAUSE_MS);
  const ownFindings = useMemo(() => marked(checked.value ?? [], file), [checked.value, file]);

  useLayoutEffect(() => {
    setKept(context.drafts.save(file, { original: draft.original, text: draft.text }));
  }, [context, file, draft]);

  const setText = (next: string): void => setDraft((last) => (last.text === next ? last : { ...last, text: next }));
  // A fix refers to lines of the text that was checked, so it must not be applied once the text has changed.
  const fix = (fixes: readonly Fix[]): void => setText(checked.fresh ? applyFixes(text, fixes).text : text);
  const choose = (next: Tab): void => {
    setTab(next);
    history.replaceState(null, "", `#${next}`);
  };
  const showLine = (line: number): void => {
    if (schema) choose("yaml");
    setJump({ line });
  };
  const discard = (): void => {
    if (!confirm("Discard your draft of this file?")) return;
    context.drafts.discard(file);
    if (original === undefined) location.assign(location.pathname);
    else setDraft({ original, text: original });
  };
  const propose = (): void => setProposing(true);

  const draftProps = { context, opened, text };
  const code = (
    <CodeEditor
      text={text}
      schema={schema}
      findings={checked.fresh ? ownFindings : undefined}
      marks={marks}
      jump={jump}
      onChange={setText}
      onFix={fix}
    />
  );
  return (
    <>
      <EditorHead
        opened={opened}
        changed={changed}
        kept={kept}
        drift={draft.drift}
        onDiscard={discard}
        onPropose={propose}
      />
      <div class="workbench">
        {schema ? (
          <div class="card sheet">
            <Tabs label="Ways to edit" tabs={TABS} chosen={tab} onChoose={choose} />
            <TabPanel name="yaml" chosen={tab}>
              {code}
            </TabPanel>
            <TabPanel name="form" chosen={tab}>
              {tab === "form" && (
                <Form
                  text={text}
                  schema={schema}
                  findings={ownFindings}
                  fresh={checked.fresh}
                  holdBack={holdBack}
                  onChange={setText}
                />
              )}
            </TabPanel>
            <TabPanel name="release" chosen={tab}>
              {tab === "release" && <AddRelease {...draftProps} onChange={setText} onPropose={propose} />}
            </TabPanel>
          </div>
        ) : (
          <div class="card sheet">{code}</div>
        )}
        <div class="stack reports">
          <Checks
            file={file}
            checked={checked}
            cutShort={cutShortText(found.value?.unfinished ?? [])}
            unfinished={blankLines.length > 0}
            review={changed ? review.value : undefined}
            onLine={showLine}
            onFix={fix}
          />
          {!schema && <Playground {...draftProps} onLine={showLine} onMarks={setMarks} />}
          <Changes review={review} changed={changed} />
          {schema && <TryPurl {...draftProps} onLine={showLine} />}
        </div>
      </div>
      {proposing && (
        <Proposal {...draftProps} findings={found.value?.findings ?? []} onClose={() => setProposing(false)} />
      )}
    </>
  );
}

/** The lines of the form's new, empty fields, and the function with which a field adds its own. */
function useHeldLines(): [readonly number[], (line: number) => () => void] {
  const [lines, setLines] = useState<readonly number[]>([]);
  const hold = useCallback((line: number) => {
    setLines((last) => [...last, line]);
    return () => setLines((last) => last.filter((_, index) => index !== last.indexOf(line)));
  }, []);
  return [lines, hold];
}

/** The findings to mark in the editor. Notices that the file already had are left out, since they would distract. */
function marked(findings: readonly Finding[], file: string): Finding[] {
  return findings.filter((found) => found.file === file && (found.introduced || found.severity !== "notice"));
}

function tabOf(hash: string): Tab {
  const name = hash.slice(1);
  return Object.hasOwn(TABS, name) ? (name as Tab) : "yaml";
}

function jumpOf(hash: string): Jump | undefined {
  return /^#L\d+$/.test(hash) ? { line: Number(hash.slice(2)) } : undefined;
}
