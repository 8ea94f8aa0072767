import { existsSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";

/** Where this machine keeps Apache. */
export interface Installation {
  readonly program: string;
  readonly moduleFolder: string;
}

const PROGRAMS = ["apache2", "httpd"];
/** An ordinary user's PATH often lacks these. */
const SYSTEM_FOLDERS = ["/usr/sbin", "/opt/homebrew/bin", "/usr/local/bin", "/usr/local/apache2/bin"];
/** From the program's prefix: Debian and Ubuntu, macOS, Homebrew, Fedora, and a build from source. */
const MODULE_FOLDERS = [
  "lib/apache2/modules",
  "libexec/apache2",
  "lib/httpd/modules",
  "lib64/httpd/modules",
  "modules",
];

export function findInstallation(env: NodeJS.ProcessEnv = process.env): Installation {
  const program = env.PURL_HTTPD ? resolve(env.PURL_HTTPD) : programsOn(env.PATH ?? "").find(existsSync);
  if (program === undefined || !existsSync(program)) {
    const advice = "Install it (apt-get install apache2, or brew install httpd), or set PURL_HTTPD to its program.";
    throw new Error(`Apache httpd was not found${program ? ` at ${program}` : ""}. ${advice}`);
  }
  const candidates = MODULE_FOLDERS.map((folder) => join(dirname(program), "..", folder));
  const moduleFolder = env.PURL_HTTPD_MODULES ? resolve(env.PURL_HTTPD_MODULES) : candidates.find(existsSync);
  if (moduleFolder === undefined) {
    throw new Error(`The modules of ${program} were not found. Set PURL_HTTPD_MODULES to their folder.`);
  }
  return { program, moduleFolder };
}

/** Undefined where the module has no file, as when it is compiled into the program. */
export function moduleFile({ moduleFolder }: Installation, name: string): string | undefined {
  const file = join(moduleFolder, `mod_${name}.so`);
  return existsSync(file) ? file : undefined;
}

function programsOn(path: string): string[] {
  const folders = [...path.split(delimiter).filter(Boolean), ...SYSTEM_FOLDERS];
  return folders.flatMap((folder) => PROGRAMS.map((name) => resolve(folder, name)));
}
