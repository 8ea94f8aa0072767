import { type JSX, render } from "preact";
import { messageOf } from "../../errors.ts";
import { PageHead } from "../components/blocks.tsx";
import { Message } from "../components/text.tsx";
import type { DraftService, ProjectFile } from "../core/draft-service.ts";
import { Drafts, type ResumedDraft, resume } from "../editing/drafts.ts";
import { Editor } from "../editor/editor.tsx";
import type { EditorContext } from "../editor/editor-context.ts";
import { StartFolder, StartProject } from "../editor/start.tsx";
import { editorLink } from "../paths.ts";
import { connect } from "./remote.ts";

const main = document.getElementById("main") as HTMLElement;
const domain = document.title.split(" · ").at(-1);

function show(title: string, page: JSX.Element, wide: boolean = false): void {
  document.title = `${title} · ${domain}`;
  document.body.classList.toggle("wide", wide);
  const root = document.createElement("div");
  main.replaceChildren(root);
  render(page, root);
}

function edit(context: EditorContext, opened: ProjectFile, draft: ResumedDraft): void {
  show(opened.file, <Editor context={context} opened={opened} draft={draft} />, true);
}

async function openPage(): Promise<void> {
  const [checker, reviewer] = [connect<DraftService>("editor-worker.js"), connect<DraftService>("editor-worker.js")];
  const drafts = new Drafts(() => localStorage, new URL(".", location.href).pathname);
  const { settings, home } = await checker.editorSettings();
  const { handWritten } = settings;
  const tracer = handWritten ? connect<DraftService>("editor-worker.js") : checker;
  const context: EditorContext = { settings, home, checker, reviewer, tracer, drafts };
  const file = new URLSearchParams(location.search).get("file");
  const opened = file === null ? undefined : await checker.open(file);
  const saved = opened && drafts.load(opened.file);
  if (opened && saved) return edit(context, opened, resume(saved, opened.original));
  if (opened?.original !== undefined)
    return edit(context, opened, { original: opened.original, text: opened.original });

  const begin = (started: ProjectFile, text: string): void => {
    history.replaceState(null, "", editorLink(started.file) + (handWritten ? "" : "#form"));
    edit(context, started, { original: started.original, text });
    main.querySelector("h1")?.focus();
  };
  const Start = handWritten ? StartFolder : StartProject;
  const title = handWritten ? "Playground" : "Start a project";
  show(title, <Start context={context} missing={file ?? undefined} onStart={begin} />);
}

openPage().catch((error: unknown) => {
  show(
    "Editor",
    <PageHead title="Editor">
      <p class="banner bad" role="alert">
        <Message text={messageOf(error)} />
      </p>
    </PageHead>,
  );
});
