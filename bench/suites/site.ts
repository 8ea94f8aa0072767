import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { launchChromium, type ServedSite, serveSite, visit } from "../../test/support/browser.ts";
import type { Figure, Suite } from "../suite.ts";

const BUILDS = 3;
const ROUNDS = 3;

export const run: Suite = async ({ corpus, dist, scratch }) => {
  const repo = join(corpus, "repo");
  const out = join(scratch, "site");
  const args = [join(dist, "cli.js"), "site", repo, "--out", out, "--registry", join(corpus, "registry.yml")];
  const builds = Array.from({ length: BUILDS }, () => {
    const start = performance.now();
    execFileSync(process.execPath, args, { stdio: "pipe" });
    return (performance.now() - start) / 1000;
  });
  const seconds = quantile(builds, 0.5);
  const build = { name: "build OBO's site", value: `${seconds.toFixed(1)} s`, goal: "under 10 s", met: seconds < 10 };

  const [site, browser] = await Promise.all([serveSite(out), launchChromium()]);
  try {
    return [build, ...(await weights(browser, site)), ...(await typing(browser, site, repo))];
  } finally {
    await browser.close();
    site.close();
  }
};

async function weights(browser: Browser, site: ServedSite): Promise<Figure[]> {
  const kilobytes = (): number => site.sent.splice(0).reduce((sum, { bytes }) => sum + bytes, 0) / 1000;
  const { page } = await visit(browser, site, "");
  await page.waitForLoadState("networkidle");
  const first = kilobytes();
  await page.getByRole("searchbox").fill("OBI_0000070");
  await page.locator(".route").waitFor();
  const search = kilobytes();
  await page.context().close();
  return [
    {
      name: "first page, gzipped, fonts included",
      value: `${first.toFixed(0)} KB`,
      goal: "under 200 KB",
      met: first < 200,
    },
    { name: "more for the first search", value: `${search.toFixed(0)} KB` },
  ];
}

/** Types at the end of a target, which keeps the file valid, and before its key, which breaks the YAML. */
async function typing(browser: Browser, site: ServedSite, repo: string): Promise<Figure[]> {
  const sizeOf = (name: string): number => statSync(join(repo, "config", name)).size;
  const [largest] = readdirSync(join(repo, "config")).sort((a, b) => sizeOf(b) - sizeOf(a));
  const file = `config/${largest}`;
  const lines = readFileSync(join(repo, file), "utf8").split("\n");
  const line = lines.findIndex((text, index) => index > lines.length / 2 && /^\s+replacement:/.test(text)) + 1;
  const { page } = await visit(browser, site, `edit.html?file=${file}#L${line}`);
  await page.locator('#checks [aria-busy="false"]').waitFor();

  const figures: Figure[] = [];
  for (const [name, key, text] of [
    ["in a target", "End", "/abcdefghi"],
    ["that breaks the YAML", "Home", "x: y: z: w"],
  ] as const) {
    await page.keyboard.press(key);
    const keys = [...text, ...Array.from(text, () => "Backspace")];
    const times: number[] = [];
    for (let round = 0; round < ROUNDS; round++) for (const pressed of keys) times.push(await latency(page, pressed));
    const [median, slow] = [quantile(times, 0.5), quantile(times, 0.95)];
    figures.push({
      name: `findings on screen after a keystroke ${name} (${file}, ${times.length} keystrokes)`,
      value: `median ${median.toFixed(0)} ms, 95th percentile ${slow.toFixed(0)} ms`,
      goal: "within 100 ms",
      met: slow <= 100,
    });
  }
  return figures;
}

/** From the key going down to the frame that shows the findings for the new text. It runs in the page. */
const NEXT_LATENCY = `void (window.latency = new Promise((resolve) => {
  addEventListener("keydown", ({ timeStamp }) => {
    const status = document.querySelector("#checks [role=status]");
    const observer = new MutationObserver(() => {
      if (status.ariaBusy !== "false") return;
      observer.disconnect();
      requestAnimationFrame(() => resolve(performance.now() - timeStamp));
    });
    observer.observe(status, { attributeFilter: ["aria-busy"] });
  }, { once: true, capture: true });
}))`;

async function latency(page: Page, key: string): Promise<number> {
  await page.evaluate(NEXT_LATENCY);
  await page.keyboard.press(key);
  return page.evaluate<number>("window.latency");
}

function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1] ?? Number.NaN;
}
