import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { pack, unpack } from "../../../src/deploy/release/archive.ts";
import { tempFolder } from "../../support/folders.ts";

it("an archive comes back from the system's tar as it went, with long and foreign names", async () => {
  const long = "n".repeat(200);
  const sizes = { empty: 0, block: 512, "a b/ü": 513, [`${long}/${long}/.htaccess`]: 1 };
  const files = new Map(Object.entries(sizes).map(([path, size]) => [path, Buffer.alloc(size, "x")]));
  const contents = { files, links: new Map([[long.toUpperCase(), long]]) };
  const cwd = tempFolder();
  execFileSync("tar", ["-xmof", "-"], { cwd, input: pack(contents) });
  expect(await unpack(execFileSync("tar", ["-cf", "-", "."], { cwd }))).toEqual(contents);
});
