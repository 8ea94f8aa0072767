import { beforeAll, describe, expect, it } from "vitest";
import { lacks } from "../../support/system.ts";
import { EXAMPLE, SOIL, STATE } from "../example.ts";
import { axeViolations, button, type publish, publishExample } from "./visiting.ts";

const EDIT = "edit.html?file=config/soil.yml";

/** Each kind of page, and how to bring it to its fullest state. The draft of one stays for the next. */
const SCENES = [
  ["", () => {}],
  ["?q=soil/latest.owl", (page) => page.locator(".route").waitFor()],
  ["?q=https://files.example.org/reef/reef.owl", (page) => page.locator("#leads").waitFor()],
  ["projects/soil.html", () => {}],
  ["status.html", () => {}],
  [
    "edit.html",
    (page) =>
      page
        .getByLabel("IDSPACE")
        .fill("SOIL")
        .then(() => page.locator(".remark").waitFor()),
  ],
  [
    `${EDIT}#L21`,
    async (page) => {
      await page.locator(".cm-focused").waitFor();
      await page.locator(".cm-content").press("Control+End");
      await page.keyboard.type("  status: permanent");
      await page.getByLabel("A PURL to try").fill("docs");
      await page.locator(".changes").waitFor();
    },
  ],
  [`${EDIT}#form`, (page) => button(page, "/tracker").click()],
  [`${EDIT}#release`, (page) => page.getByText("This follows").waitFor()],
  [`${EDIT}#yaml`, (page) => button(page, "Propose this change").click()],
];

describe.skipIf(lacks("chromium"))("the site's pages", { timeout: 400_000 }, () => {
  let site: Awaited<ReturnType<typeof publish>>;
  beforeAll(async () => {
    site = await publishExample();
  });

  it("show a project and the service's status without JavaScript", async () => {
    const page = await site.open("", { javaScriptEnabled: false });
    await page.getByRole("link", { name: /Soil Ontology/ }).click();
    expect(await page.locator(".facts").innerText()).toContain("@soil-owner");
    expect(await page.locator("#products").innerText()).toContain("/obo/soil.obo");
    expect(await page.locator("#entries li").count()).toBe(6);
    expect(await page.locator("#health tbody tr").first().innerText()).toMatch(/arable.owl.*404.*broken.*86.6%/s);
    expect(await page.getByRole("img", { name: "Availability: 95.8% over 30 checks" }).count()).toBe(1);
    await page.getByRole("link", { name: "Status" }).click();
    expect(await page.locator(".lede").innerText()).toContain("1 of 5 targets failed");
  });

  it.each([
    ["a light desktop", { colorScheme: "light" }],
    ["a dark phone", { colorScheme: "dark", viewport: { width: 360, height: 740 } }],
  ])("pass axe and fit the width on %s", async (_, context) => {
    const page = await site.open("", context);
    const root = page.url();
    for (const [path, fill] of SCENES) {
      await page.goto("about:blank");
      await page.goto(root + path);
      await fill(page);
      expect(await axeViolations(page), path).toEqual([]);
      expect(await page.evaluate("document.documentElement.scrollWidth <= innerWidth"), path).toBe(true);
    }
  });

  it("keep text from a file, the registry, the monitor and the address as text, and never link to a script", async () => {
    const markup = "</pre></script><img src=x id=planted>";
    const script = "javascript:alert(1)";
    const file = `${SOIL}\n# ${markup}\n- exact: "/${markup}"\n  replacement: ${script}\n`.replace(
      "entries:\n",
      `base_redirect: ${script}\nentries:\n- exact: "/<b id=planted>"\n  replacement: "https://example.org/?'><b/id=planted>"\n`,
    );
    const entry = {
      id: "soil",
      title: markup,
      domain: markup,
      homepage: script,
      license: { label: markup, url: script },
    };
    const target = { ...STATE.targets[3], url: script, movedTo: script, detail: markup, accept: markup };
    const hostile = await publishExample(
      { ...EXAMPLE, "config/soil.yml": file },
      JSON.stringify({ ontologies: [entry] }),
      { ...STATE, targets: [target] },
    );
    const page = await hostile.open();
    const root = page.url();
    for (const [path, shown] of [
      ["", markup],
      ["projects/soil.html", script],
      ["status.html", script],
      ["?q=/obo/soil/<b id=planted>", "<b/id=planted>"],
      [`?q=${markup}!`, `${markup}!`],
      [`edit.html?file=${markup}`, markup],
      [`${EDIT}#form`, script],
    ]) {
      await page.goto(root + path);
      await page.getByText(shown).first().waitFor({ state: "attached" });
      expect(await page.locator('#planted, [href*="javascript:" i]').count(), path).toBe(0);
    }
  });
});
