// Changes to hand-written files that must never be called ready.
import { describe, expect, it } from "vitest";
import { startService } from "../../src/apache/hand-written.ts";
import { renderMarkdown } from "../../src/report/markdown.ts";
import { answerOf, reviewOf, serviceOf } from "../support/reviewing.ts";
import { lacks } from "../support/system.ts";

const FILE = "abc/.htaccess";
const START = "# owners: abc-owner\nRewriteRule ^$ https://example.org/ [R=302,L]\n";
const FOLDERS = {
  ".htaccess": "RewriteEngine on\n",
  [FILE]: START,
  "def/.htaccess": "RewriteRule ^x$ https://example.org/def [R=302,L]\n",
};
const BASE = { "purl-steward.yml": "preset: htaccess\nadmins: [an-admin]\n", ...FOLDERS };
const OWNER = { author: { login: "abc-owner" } };
const PROXY = "RewriteRule ^p$ http://example.org/ [P]";
const REDIRECT = "RewriteRule ^q$ https://example.org/q [R=302,L]";
const SKIPPED = "<IfModule !mod_rewrite.c>";

const adding = (lines) => ({ [FILE]: `${START}${lines}\n` });
const errorsOf = ({ findings }) =>
  findings.filter(({ severity, introduced }) => severity === "error" && introduced).map(({ rule }) => rule);

describe("a change to a hand-written file", () => {
  it.each([
    ["unsafe-directive", `# a comment\0\\\n${PROXY}`],
    ["unsafe-directive", "RewriteRule ^p$ http://example.org/ [R=304,P]"],
    ["unsafe-directive", "RewriteRule ^p$ - [F,R=302,H=cgi-script]"],
    ["unsafe-directive", "RewriteRule ^p$ - [T=type\\-m\\ap]"],
    ["unsafe-directive", 'AddType "server-status ;a" .md'],
    ["htaccess-syntax", `${SKIPPED}\n"</IfModule>"\nA typo\n"<IfModule" mod_rewrite.c>\n</IfModule>`],
    ["htaccess-syntax", `${SKIPPED}\n<!-- unused -->\n</IfModule>`],
    ["htaccess-syntax", `${SKIPPED}\n</IfModule >`],
    ["open-redirect", "RewriteCond %{HTTP:Key} ^k$\nRewriteCond %{HTTP:To} (.+)\nRewriteRule ^g$ https://%1/ [R,L]"],
    [
      "open-redirect",
      "RewriteCond %{QUERY_STRING} ^to=(.*)\nRewriteRule ^ - [E=TO:%1]\nRewriteRule ^g$ %{ENV:TO} [R,L]",
    ],
    ["htaccess-syntax", "<IfModule mod_rewrite.c>\n</IfModule> # the end"],
    ["htaccess-syntax", `${SKIPPED}\n</IfModule>x`],
    ["htaccess-syntax", ">"],
    ["error-status", 'Header always set X-Note "one\\ntwo"'],
    ["error-status", "Header always set X-Note a\u0001b"],
    ["outside-namespace", "ErrorDocument 404 /def/x"],
    ["outside-namespace", "ErrorDocument 404 /abc/../def/x"],
    ["outside-namespace", "ErrorDocument 404 //def/x"],
    ["outside-namespace", "DirectoryIndex index.html ../def/x"],
    ["outside-namespace", 'FallbackResource "/def/x"'],
    ["outside-namespace", "RewriteRule ^y$ /def/x [PT]"],
    ["outside-namespace", "RewriteRule ^y$ ../../../etc/hosts [L]"],
    ["outside-namespace", "RewriteCond %{TIME_YEAR} >2000\nRewriteRule ^y$ /def/x [L]"],
    ["rewrite-loop", "RewriteRule ^docs(.*) $0?page=1"],
    ["rewrite-loop", "RewriteCond %{REQUEST_URI} \\.ttl$\nRewriteRule ^(.*)$ files/$1 [L]"],
    ["error-status", "RedirectMatch 310 ^/abc/g$ https://example.org/g"],
    ["invalid-target", "RedirectMatch 302 ^/abc/g$ example.org/g"],
    ["invalid-target", "Redirect 302 example.org"],
    ["invalid-target", "RedirectMatch 302 ^/abc/(.+)\\.ttl$https://example.org/$1"],
    ["invalid-target", "RedirectMatch 302 ^/abc/g/(.+)$ $1"],
  ])("is blocked by %s for %j", (rule, lines) => {
    expect(errorsOf(reviewOf(BASE, adding(lines), OWNER))).toContain(rule);
  });

  it.each([
    "Header edit X-Note ^(a+)+$ b",
    "<IfModule !mod_unheard_of.c>",
    "Redirect 200 /abc/g",
    "AddType text/html .md",
    'ErrorDocument 404 "<script>alert(1)</script> Not here"',
    "RewriteRule ^README.md$ - [T=image/svg+xml]",
    "Header always set Content-Type text/html",
    "RewriteCond %{QUERY_STRING} a=1\nRewriteCond %{QUERY_STRING} to=([a-d.]+)\nRewriteRule ^g$ https://%1/ [R,L]",
  ])("needs an admin for %j", (lines) => {
    expect(reviewOf(BASE, adding(lines), OWNER).ownership.requirements).toMatchObject([{ needs: "admin" }]);
  });

  it.each([
    "AddType text/html .html\nAddType text/markdown .md",
    `${SKIPPED}\nNot a directive\n</IfModule> # the end`,
    "RewriteCond %{HTTP:Accept-Language} de\nRewriteRule ^q$ https://example.org/de [R=302,L]",
    "RedirectMatch 302 ^/abc/g(/def/x)$ $1",
  ])("stays ready for %j", (lines) => {
    expect(reviewOf(BASE, adding(lines), OWNER).verdict).toBe("ready");
  });

  it.each([`A typo\n${PROXY}`, `${SKIPPED}\n${PROXY}\n</IfModule>`])("may not wake the unsafe line of %j", (lines) => {
    const base = { ...BASE, ...adding(lines) };
    expect(errorsOf(reviewOf(base, adding(PROXY)))).toEqual(["unsafe-directive"]);
    expect(errorsOf(reviewOf(base, adding(`${lines}\n# A note.`)))).toEqual([]);
  });

  it.each(["javascript:alert(1)", "file:///home/me/abc.owl"])("is warned of a redirect to %s", (target) => {
    const { verdict, findings } = reviewOf(BASE, adding(`Redirect 302 /abc/j ${target}`), OWNER);
    expect([verdict, findings.map(({ rule }) => rule)]).toEqual([
      "needs-approval",
      expect.arrayContaining(["malformed-url"]),
    ]);
  });

  it.each([
    "SetEnvIf Host ^old V=1",
    "SetEnvIf Request_Method POST W\nSetEnvIf W 1 V=1",
    "RewriteRule ^ - [E=V:%{HTTPS}]",
    "RewriteCond %{SERVER_PORT} 8080\nRewriteRule ^ - [E=V:1]",
  ])("is unproven where it tests a variable set by %j", (lines) => {
    const edit = adding(`${lines}\nRewriteCond %{ENV:V} =1\n${REDIRECT}`);
    const base = { ...BASE, ...adding(lines) };
    expect(reviewOf(base, edit).impact.unproven).toEqual([expect.stringContaining("scheme or host")]);
    expect(reviewOf(base, adding(`${lines}\n${REDIRECT}`)).impact.unproven).toEqual([]);
  });

  it.each(["RewriteRule ^(.*)$ ../abc/$1", "RewriteBase /abc\nRewriteRule ^(.*)$ $1q"])(
    "lists the PURLs of a namespace that leads into it by %j",
    (lines) => {
      const { impact } = reviewOf({ ...BASE, "def/.htaccess": `${lines}\n` }, adding(REDIRECT));
      expect(impact.changes.some(({ example }) => example.startsWith("/def/")) || impact.unproven.length > 0).toBe(
        true,
      );
    },
  );

  it("needs an admin where another namespace's answers change with it", () => {
    const base = { ...BASE, "def/.htaccess": "RewriteRule ^q$ /abc/q [L]\n" };
    expect(reviewOf(base, adding(REDIRECT), OWNER).ownership.requirements).toMatchObject([
      { needs: "admin", reasons: ["it changes the PURLs of another namespace too"] },
    ]);
  });

  it("is blocked where a deleted rule lets its PURL through to a 500", () => {
    const failing = "RedirectMatch 302 ^/abc/(.+)$ $1";
    const { findings } = reviewOf({ ...BASE, ...adding(`${REDIRECT}\n${failing}`) }, adding(failing), OWNER);
    expect(findings).toContainEqual(
      expect.objectContaining({ rule: "error-status", severity: "error", file: FILE, line: 3, introduced: true }),
    );
  });

  it("is told that a fault may do no harm in a section for an unknown module", () => {
    const { findings } = reviewOf(BASE, adding("<IfModule mod_unheard_of.c>\nA typo\n</IfModule>"));
    expect(findings.find(({ rule }) => rule === "htaccess-syntax").message).toContain("may skip this section");
  });

  it("is warned of a misspelt header", () => {
    const { findings } = reviewOf(BASE, adding(`RewriteCond %{HTTP:Acept} text/turtle\n${REDIRECT}`));
    expect(findings).toContainEqual(expect.objectContaining({ rule: "unknown-variable", severity: "warning" }));
  });

  it.each(["abc/map.var", "abc/README.php.md"])("may not add %s", (file) => {
    expect(errorsOf(reviewOf(BASE, { [file]: "text\n" }))).toEqual(["program-file"]);
  });

  it("may not put its rules into a folder that is called .htaccess", () => {
    expect(errorsOf(reviewOf(BASE, { "new/.htaccess/.htaccess": START }))).toEqual(["not-a-file"]);
  });

  it("may add a script to a folder that has no rules", () => {
    expect(errorsOf(reviewOf(BASE, { "scripts/lint.py": "pass\n" }))).toEqual([]);
  });

  it("may not turn the repository into one of project files by accident", () => {
    expect(errorsOf(reviewOf(FOLDERS, { "config/abc.yml": "idspace: ABC\n" }))).toContain("format-changed");
  });

  it("keeps its names and lines as text in the comment", () => {
    const odd = "`<img>|[a](b)@team";
    const base = { ...BASE, [`def/${odd}/README.md`]: `GitHub: @def-owner ${odd}\n` };
    const edits = {
      [`def/${odd}/.htaccess`]: `Redirect 302 https://example.org/${odd}\n`,
      [`new${odd}/.htaccess`]: `RewriteCond %{HTTP:X} "=${odd}"\nRewriteRule "^${odd}$" https://example.org/${odd} [R,NE]\n`,
      [FILE]: `${START}${odd}\n# purl-steward: test /${odd} -> 302\n`,
    };
    const prose = renderMarkdown(reviewOf(base, edits, OWNER))
      .replace(/^ *(`{3,}).*\n[\s\S]*?^ *\1$/gm, "")
      .replace(/(?<!\\)`[^`\n]+`/g, "");
    expect(prose).not.toMatch(/<img|\[a\]\(b\)|@team/);
  });
});

describe("a change in a folder that already answers 500", () => {
  const NESTED = "abc/sub/.htaccess";
  const BROKEN = { ...BASE, ...adding("A typo") };
  const warningsOf = ({ findings }) => findings.filter(({ rule }) => rule === "broken-folder");

  it.each([
    [{ [NESTED]: `${REDIRECT}\n` }, NESTED, 1, "cannot read `abc/.htaccess:3`"],
    [adding(`A typo\n${REDIRECT}`), FILE, 3, "cannot read line 3"],
  ])("is told why %j has no effect", (edits, file, line, words) => {
    const review = reviewOf(BROKEN, edits, OWNER);
    expect(review.verdict).toBe("needs-approval");
    expect(warningsOf(review)).toMatchObject([{ file, line, message: expect.stringContaining(words) }]);
  });

  it("is not told so where it mends the file, breaks it, or lies elsewhere", () => {
    expect(warningsOf(reviewOf(BROKEN, { [FILE]: START, [NESTED]: `${REDIRECT}\n` }))).toEqual([]);
    expect(warningsOf(reviewOf(BASE, { ...adding("A typo"), [NESTED]: `${REDIRECT}\n` }))).toEqual([]);
    expect(reviewOf(BROKEN, { "def/sub/.htaccess": `${REDIRECT}\n` }).verdict).toBe("ready");
  });

  it("may not wake an unsafe rule in a folder below", () => {
    const base = { ...BROKEN, [NESTED]: "RewriteRule ^(.+)$ https://$1/ [R=302,L]\n" };
    expect(errorsOf(reviewOf(base, { [FILE]: START }))).toEqual(["open-redirect"]);
  });
});

it.skipIf(lacks("apache2"))("joins continued lines as Apache does", async () => {
  const files = {
    ...BASE,
    "nul/.htaccess": `# a comment\0\\\n${REDIRECT}\n`,
    "two/.htaccess": `# a comment\\\\\n\n${REDIRECT}\n`,
  };
  const httpd = await startService(serviceOf(files));
  try {
    for (const [path, status] of Object.entries({ "/nul/q": 302, "/two/q": 404 })) {
      expect((await fetch(httpd.url + path, { redirect: "manual" })).status).toBe(status);
      expect(answerOf(files, path).status).toBe(status);
    }
  } finally {
    await httpd.stop();
  }
});
