import { beforeAll, describe, expect, it } from "vitest";
import { tempFolder } from "../../support/folders.ts";
import { lacks } from "../../support/system.ts";
import { FOLDERS, SOIL_HTACCESS } from "../example.ts";
import { axeViolations, button, eventually, gitHubLink, publish } from "./visiting.ts";

const answer = (page) => page.locator(".trial dd").allInnerTexts();
const steps = (page) => page.locator(".trace .step-head .tag").allInnerTexts();

describe.skipIf(lacks("chromium"))("the site of a repository of .htaccess files", () => {
  let site: Awaited<ReturnType<typeof publish>>;
  beforeAll(async () => {
    site = await publish(tempFolder(FOLDERS));
  });

  it("leads from a search to the playground, which shows what each client's request meets", async () => {
    const page = await site.open("index.html?q=https://files.example.org/soil/soil.ttl");
    await page.locator("#leads").getByRole("link", { name: "ids/soil/.htaccess, line 5" }).first().click();
    expect(await page.locator(".facts").innerText()).toContain("@soil-owner");
    await page.getByRole("link", { name: "Edit and try" }).click();
    await eventually(() => answer(page)).toEqual([expect.stringContaining("https://soil.example.org/")]);
    expect(await steps(page)).toEqual(["match", "no match", "match", "applies"]);

    await page.getByLabel("Client").selectOption("jena");
    await eventually(() => answer(page)).toEqual([expect.stringContaining("soil.ttl")]);
    expect(await steps(page)).toEqual(["match", "match", "applies"]);
    await eventually(() => page.locator(".cm-applied").allInnerTexts()).toEqual([SOIL_HTACCESS.split("\n")[4]]);
    expect(await axeViolations(page)).toEqual([]);
  });

  it("sends any header that is typed", async () => {
    const page = await site.open("edit.html");
    await page.getByLabel("Folder").fill("fern");
    await page
      .getByLabel("The .htaccess")
      .fill("RewriteEngine On\nRewriteCond %{HTTP:Accept-Language} ^de\nRewriteRule ^$ https://example.org/de [R,L]");
    await button(page, "Open it").click();
    await page.getByLabel("Client").selectOption("other headers…");
    await eventually(() => steps(page)).toEqual(["match", "no match"]);
    await page.getByLabel("Another header").fill("Accept-Language: de");
    await eventually(() => steps(page)).toEqual(["match", "match", "applies"]);
  });

  it("shows why a pasted file answers 500, mends it with one click, and hands it over", async () => {
    const page = await site.open("edit.html");
    await page.getByLabel("Folder").fill("Soil");
    await button(page, "Open it").click();
    expect(await page.locator(".remark").innerText()).toContain("taken");
    const sound = "RewriteEngine On\nRewriteRule ^(.*)$ https://kelp.example.org/$1 [R=302,L]\n";
    await page.getByLabel("Folder").fill("kelp");
    await page.getByLabel("The .htaccess").fill(sound.replace(",L", ", L"));
    await button(page, "Open it").click();
    await eventually(() => answer(page)).toContainEqual(expect.stringContaining("500"));

    await page
      .locator("#checks .finding", { hasText: "htaccess-syntax" })
      .getByRole("button", { name: /^Fix/ })
      .click();
    await page.getByLabel("PURL", { exact: true }).fill("terms");
    await eventually(() => answer(page)).toContainEqual(expect.stringContaining("https://kelp.example.org/terms"));
    await button(page, "Propose this change").click();
    const { searchParams } = new URL(await gitHubLink(page));
    expect([searchParams.get("filename"), searchParams.get("value")]).toEqual(["ids/kelp/.htaccess", sound]);
  });
});
