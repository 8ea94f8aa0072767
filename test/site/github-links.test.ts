import { describe, expect, it } from "vitest";
import { handOver, profileLink } from "../../src/site/github-links.ts";

const home = { url: "https://github.com/example/purls", branch: "live/v#1", folder: "service/" };

describe("handOver", () => {
  it("puts a new file's name and text in the link", () => {
    const text = "# a+b & c\nidspace: É\n";
    const { kind, url } = handOver(home, "config/abc.yml", text, true);
    expect(kind).toBe("prefilled");
    expect(new URL(url).pathname).toBe("/example/purls/new/live/v%231");
    expect(Object.fromEntries(new URL(url).searchParams)).toEqual({ filename: "service/config/abc.yml", value: text });
  });

  it("leaves out a text that would make the link too long", () => {
    expect(handOver(home, "config/abc.yml", "- a\n".repeat(900), true)).toEqual({
      kind: "paste",
      url: "https://github.com/example/purls/new/live/v%231?filename=service%2Fconfig%2Fabc.yml",
    });
  });

  it("opens an existing file for editing, since GitHub will not fill one in", () => {
    expect(handOver(home, "config/abc.yml", "x", false)).toEqual({
      kind: "paste",
      url: "https://github.com/example/purls/edit/live/v%231/service/config/abc.yml",
    });
  });
});

describe("profileLink", () => {
  it("tells a team from a person", () => {
    expect(["admin", "example/curators"].map((name) => profileLink(name))).toEqual([
      "https://github.com/admin",
      "https://github.com/orgs/example/teams/curators",
    ]);
  });
});
