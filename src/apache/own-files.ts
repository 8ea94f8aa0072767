import { closeSync, lstatSync, openSync, readdirSync, readlinkSync, readSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { HTACCESS_HEADER } from "../routing/htaccess.ts";
import { VHOST_FILE } from "./host-config.ts";

/** Whether a build made this file or link, or this folder and everything in it. */
export function isOurs(path: string): boolean {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (stats?.isFile()) return [".htaccess", VHOST_FILE].includes(basename(path)) && startsWithMark(path);
  if (stats?.isSymbolicLink()) return isSecondName(path);
  if (!stats?.isDirectory()) return false;
  // Each folder of ours has a generated file, which also spares us a walk through a stranger's tree.
  const names = readdirSync(path);
  const marked = names.includes(".htaccess") || names.includes(VHOST_FILE);
  return marked && names.every((name) => isOurs(join(path, name)));
}

/** Such as `OBI -> obi`, where `obi` holds a generated file. */
function isSecondName(link: string): boolean {
  const target = readlinkSync(link);
  if (target.toLowerCase() !== basename(link).toLowerCase()) return false;
  const folder = join(dirname(link), target);
  return lstatSync(folder, { throwIfNoEntry: false })?.isDirectory() === true && isOurs(join(folder, ".htaccess"));
}

function startsWithMark(file: string): boolean {
  const start = Buffer.alloc(HTACCESS_HEADER.length);
  const descriptor = openSync(file, "r");
  try {
    readSync(descriptor, start);
    return start.toString() === HTACCESS_HEADER;
  } finally {
    closeSync(descriptor);
  }
}
