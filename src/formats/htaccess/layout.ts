// Where the files of a repository of hand-written .htaccess files are.
import type { Settings } from "../../model/settings.ts";
import type { Tree } from "../../model/tree.ts";
import { HTACCESS } from "./list-folders.ts";

const USUAL_DOCUMENT_ROOT = "ids";
/** `www` alone does not count, since a YAML repository keeps its fallbacks there. */
const NAMESPACE_FILE = /^(?!www\/|\.).+\/\.htaccess$/;
const PROJECT_FILE = /^config\/[^/]+\.ya?ml$/i;

/** Whether a tree with no settings is one of hand-written files. */
export function looksHandWritten(tree: Tree): boolean {
  const files = [...tree.keys()];
  return !files.some((file) => PROJECT_FILE.test(file)) && files.some((file) => NAMESPACE_FILE.test(file));
}

/** `ids` if it holds more namespaces than the repository's root does. Otherwise it may be a namespace itself. */
export function findDocumentRoot(tree: Tree): string {
  const top = `${USUAL_DOCUMENT_ROOT}/`;
  const inTop: string[] = [];
  const others: string[] = [];
  tree.forEach((_, file) => {
    (file.startsWith(top) ? inTop : others).push(file);
  });
  if (inTop.length === 0) return "";
  const outside = new Set(others.filter((file) => NAMESPACE_FILE.test(file)).map((file) => file.split("/", 1)[0]));
  const inside = new Set<string | undefined>();
  for (const file of inTop) {
    const name = file.split("/", 2)[1];
    if (name !== HTACCESS && NAMESPACE_FILE.test(file) && inside.add(name).size > outside.size)
      return USUAL_DOCUMENT_ROOT;
  }
  return "";
}

/** The path in the repository of a namespace's folder, with a final slash unless it is empty. */
export function folderOf({ handWritten }: Settings, id: string): string {
  const top = handWritten?.documentRoot ? `${handWritten.documentRoot}/` : "";
  return id === "" ? top : `${top}${id}/`;
}

export function fileOf(settings: Settings, id: string): string {
  return folderOf(settings, id) + HTACCESS;
}

/** The folder of a file, below the document root. Undefined for a file that is not served. */
export function folderIdOf(settings: Settings, file: string): string | undefined {
  const top = folderOf(settings, "");
  if (!file.startsWith(top)) return undefined;
  return file.slice(top.length, Math.max(top.length, file.lastIndexOf("/")));
}

/** Any file belongs to the folder that it is in. The root's other files and hidden folders belong to no namespace. */
export function idOfFile(settings: Settings, file: string): string | undefined {
  const id = folderIdOf(settings, file);
  if (id === "") return file === fileOf(settings, id) ? id : undefined;
  return id?.startsWith(".") ? undefined : id;
}

/** The path of a folder or a file, and the one that it had if the namespaces once lay in the repository's root. */
export function pathsInHistory(settings: Settings, path: string): string[] {
  return [...new Set([path, path.slice(folderOf(settings, "").length)])];
}
