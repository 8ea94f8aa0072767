import { fileURLToPath } from "node:url";

/** The path of a file that ships in the package. This module sits one folder below the root, as source and as a bundle. */
export function packageFile(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}
