// The two forms that begin a draft: one for a project file, and one for an `.htaccess`.
import type { ComponentChildren, JSX } from "preact";
import { useCallback, useMemo, useState } from "preact/hooks";
import { originOf } from "../../model/settings.ts";
import { useAnswer } from "../browser/use-answer.ts";
import { PageHead, Section } from "../components/blocks.tsx";
import { Code } from "../components/text.tsx";
import type { ProjectFile, StartResult } from "../core/draft-service.ts";
import { readLogins } from "../editing/logins.ts";
import { editorLink } from "../paths.ts";
import { Labelled, TextField } from "./controls.tsx";
import type { EditorContext } from "./editor-context.ts";

interface StartProps {
  readonly context: EditorContext;
  /** A file that was asked for and is not there. */
  readonly missing?: string;
  onStart(opened: ProjectFile, text: string): void;
}

export function StartProject({ context, missing, onStart }: StartProps): JSX.Element {
  const { settings } = context;
  const [fields, setFields] = useState({ idspace: "", owners: "", target: "", homepage: "" });
  const bound = (name: keyof typeof fields): { value: string; onInput(value: string): void } => ({
    value: fields[name],
    onInput: (value) => setFields((last) => ({ ...last, [name]: value })),
  });

  // The fault is shown once the field is left, and not for a login that is still being typed.
  const [showsOwners, setShowsOwners] = useState(false);
  const owners = useMemo(() => readLogins(fields.owners), [fields.owners]);

  const start = useCallback(async (): Promise<StartResult | undefined> => {
    if (fields.idspace.trim() === "") return undefined;
    const started = await context.checker.start({
      idspace: fields.idspace.trim(),
      owners: "logins" in owners ? owners.logins : [],
      target: fields.target.trim() || undefined,
      homepage: fields.homepage.trim() || undefined,
    });
    const begun = "file" in started && context.drafts.load(started.file);
    return begun ? { refusal: "You already have a draft by this name. Open it from the list below." } : started;
  }, [context, fields, owners]);
  const { value: preview } = useAnswer(start);
  const submit = async (): Promise<void> => {
    if ("fault" in owners) return setShowsOwners(true);
    const started = await start();
    if (started && "file" in started) onStart(started, started.text);
  };

  const purl = preview && "base" in preview && (
    <>
      Your PURLs will start with <Code text={originOf(settings) + preview.base} />.
    </>
  );
  const isFile = settings.products?.main !== undefined;
  return (
    <StartPage
      title="Start a project"
      lede="Four answers make its file. You can refine it before you propose it."
      context={context}
      missing={missing}
      action="Make the file"
      onSubmit={submit}
    >
      <TextField
        label={settings.terms ? "IDSPACE" : "Name"}
        required
        help={
          purl ||
          (settings.terms
            ? "The short name in your term ids, with its capitals."
            : "A short name that is yours for good.")
        }
        error={preview && "refusal" in preview ? preview.refusal : undefined}
        {...bound("idspace")}
      />
      <TextField
        label="Owners"
        required
        help="Your GitHub login, and those of others who may change the file, with commas between them."
        error={showsOwners && "fault" in owners ? owners.fault : undefined}
        onBlur={() => setShowsOwners(fields.owners !== "")}
        {...bound("owners")}
      />
      <TextField
        label={isFile ? "Main file" : "Target"}
        type="url"
        required
        placeholder="https://"
        help={
          isFile
            ? "The URL of the file itself, not of a page about it."
            : "Where your PURLs lead. End it with / for a whole folder."
        }
        {...bound("target")}
      />
      <TextField label="Home page (optional)" type="url" placeholder="https://" {...bound("homepage")} />
    </StartPage>
  );
}

/** The way into the playground: a folder's name, and a pasted `.htaccess` or a first one to build on. */
export function StartFolder({ context, missing, onStart }: StartProps): JSX.Element {
  const [name, setName] = useState("");
  const [pasted, setPasted] = useState("");
  const [refusal, setRefusal] = useState<string>();
  const id = name.trim().replace(/^\/+|\/+$/g, "");
  const submit = async (): Promise<void> => {
    const started = await context.checker.startFolder(id, pasted);
    if ("refusal" in started) setRefusal(started.refusal);
    else if (context.drafts.load(started.file)) setRefusal("You already have a draft of this file. Open it below.");
    else onStart(started, started.text);
  };
  return (
    <StartPage
      title="Playground"
      lede="Paste an .htaccess or start a new one, and see what Apache would do with it."
      context={context}
      missing={missing}
      action="Open it"
      onSubmit={submit}
      onInput={() => setRefusal(undefined)}
    >
      <TextField
        label="Folder"
        required
        value={name}
        onInput={setName}
        help={
          <>
            Its PURLs start with <Code text={`${originOf(context.settings)}/${id || "…"}/`} />.
          </>
        }
        error={refusal}
      />
      <Labelled
        label="The .htaccess (optional)"
        help="Leave it empty to begin with the folder's own file, or with an example if it has none."
        control={(props) => (
          <textarea
            {...props}
            class="input mono"
            rows={8}
            spellcheck={false}
            value={pasted}
            onInput={(event) => setPasted(event.currentTarget.value)}
          />
        )}
      />
    </StartPage>
  );
}

interface StartPageProps extends Omit<StartProps, "onStart"> {
  readonly title: string;
  readonly lede: string;
  /** The text of the form's button. */
  readonly action: string;
  /** The form's fields. */
  readonly children: ComponentChildren;
  onSubmit(): void;
  onInput?(): void;
}

/** A form that begins a draft, above the drafts that there already are. */
function StartPage({
  title,
  lede,
  action,
  context,
  missing,
  children,
  onSubmit,
  onInput,
}: StartPageProps): JSX.Element {
  const drafts = context.drafts.files();
  const submit = (event: Event): void => {
    event.preventDefault();
    onSubmit();
  };
  return (
    <div class="narrow">
      <PageHead title={title}>
        <p class="lede">{lede}</p>
      </PageHead>
      <div class="stack">
        {missing !== undefined && (
          <p class="banner info">
            There is no project file <Code text={missing} />.
          </p>
        )}
        <form class="card fields" onSubmit={submit} onInput={onInput}>
          {children}
          <div class="actions">
            <button type="submit" class="button primary">
              {action}
            </button>
          </div>
        </form>
        {drafts.length > 0 && (
          <Section id="drafts" title="Your drafts" count={drafts.length}>
            <ul class="card rows">
              {drafts.map((file) => (
                <li key={file}>
                  <a href={editorLink(file)}>{file}</a>
                </li>
              ))}
            </ul>
          </Section>
        )}
      </div>
    </div>
  );
}
