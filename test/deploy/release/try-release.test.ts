import { expect, it } from "vitest";
import { buildRelease } from "../../../src/deploy/release/release.ts";
import { tryRelease } from "../../../src/deploy/release/try-release.ts";
import { PURL, targetOf, versionOf } from "../../support/hosts-deploying.ts";
import { serviceOf } from "../../support/reviewing.ts";
import { lacks } from "../../support/system.ts";

it.skipIf(lacks("apache2"))("a release is refused if Apache does not answer as its source says", async () => {
  const [one, three] = [1, 3].map((n) => buildRelease({ service: serviceOf(versionOf(n)) }, "htaccess", new Date()));
  expect(await tryRelease(one)).toBe(3);
  await expect(tryRelease({ ...one, site: three.site })).rejects.toThrow(`${PURL} answered 302 ${targetOf(3)}`);
});
