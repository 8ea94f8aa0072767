// Serves hand-written `.htaccess` files, which strangers may have written, from an Apache that can do nothing but
// redirect and send those files.
import { join, relative } from "node:path";
import type { Service } from "../formats/format.ts";
import { MODULES } from "../formats/htaccess/allow-list.ts";
import { isHandWritten } from "../formats/htaccess/htaccess-format.ts";
import type { RoutingOptions } from "../formats/htaccess/read-routing.ts";
import type { Server } from "../model/directives.ts";
import { SETTINGS_FILE } from "../model/settings.ts";
import { type Tree, withFile } from "../model/tree.ts";
import type { AskOptions } from "./ask.ts";
import { quotePath } from "./host-config.ts";
import { type Httpd, type HttpdOptions, startHttpd } from "./httpd.ts";
import { findInstallation, moduleFile } from "./installation.ts";
import { writeReadable } from "./write-site.ts";

/** Harmless modules whose directives the model does not know, and that a host should have all the same. */
const EXTRA_MODULES: readonly string[] = ["expires", "speling"];

/** The body of a `<VirtualHost>` that serves such files as the model expects. It needs the modules in `MODULES`. */
function handWrittenDirectives(documentRoot: string, server: Server): string {
  return [
    `DocumentRoot ${quotePath(documentRoot)}`,
    `DirectoryIndex ${server.indexFiles.join(" ") || "disabled"}`,
    ...Object.entries(server.types).map(([extension, type]) => `AddType ${type} .${extension}`),
    ...(server.cors ? ['Header always set Access-Control-Allow-Origin "*"'] : []),
    `<Directory ${quotePath(documentRoot)}>`,
    `  Options ${server.options.join(" ") || "None"}`,
    "  AllowOverride All",
    "  Require all granted",
    "</Directory>",
    '<FilesMatch "^\\.ht">',
    "  Require all denied",
    "</FilesMatch>",
    "",
  ].join("\n");
}

export interface HandWrittenHttpd extends Httpd {
  /** Where the files are on disk. */
  readonly documentRoot: string;
}

/** Starts a private Apache on a copy of the files. `%{HTTPS}` is `on` only for requests to its `httpsUrl`. */
export async function startHandWritten(
  tree: Tree,
  { documentRoot: served, origin, server }: Omit<RoutingOptions, "namespaceOf">,
  options: Pick<HttpdOptions, "port" | "tls" | "serverName" | "modules"> = {},
): Promise<HandWrittenHttpd> {
  let documentRoot = "";
  const httpd = await startHttpd({
    serverName: origin,
    modules: [...MODULES, ...EXTRA_MODULES.filter((name) => moduleFile(findInstallation(), name))],
    ...options,
    directives: (folder) => {
      documentRoot = join(folder, "www");
      writeFiles(tree, served, documentRoot);
      return handWrittenDirectives(documentRoot, server);
    },
  });
  return { ...httpd, documentRoot };
}

/** Serves a hand-written service with the server that its settings describe. The settings file is not served. */
export function startService(
  { tree, routing }: Service,
  options?: Pick<HttpdOptions, "port" | "tls" | "serverName">,
): Promise<HandWrittenHttpd> {
  if (!isHandWritten(routing)) throw new Error("The repository holds no hand-written files.");
  return startHandWritten(withFile(tree, SETTINGS_FILE, undefined), routing.options, options);
}

/** Runs `work` with a private Apache's URL, and the options with which it answers as the live service does. */
export async function withPrivateApache<T>(
  service: Service,
  work: (url: string, options: AskOptions) => Promise<T>,
): Promise<T> {
  const { domain, serve } = service.settings;
  const httpd = await startService(service, { tls: serve.https ? {} : undefined });
  try {
    return await work(httpd.httpsUrl ?? httpd.url, { host: domain, selfSigned: true });
  } finally {
    await httpd.stop();
  }
}

/** Links and submodules are left out. A file whose content was not loaded is there by name only. */
function writeFiles(tree: Tree, served: string, root: string): void {
  const prefix = served === "" ? "" : `${served}/`;
  const files = new Map<string, Uint8Array>();
  for (const [file, { kind, bytes = new Uint8Array() }] of tree) {
    const path = join(root, file.slice(prefix.length));
    if (kind === "file" && file.startsWith(prefix) && path.startsWith(`${root}/`))
      files.set(relative(root, path), bytes);
  }
  writeReadable(files, root, "w");
}
