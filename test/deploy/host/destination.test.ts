import { describe, expect, it } from "vitest";
import { parseDestinations } from "../../../src/deploy/host/destination.ts";

describe("a destination", () => {
  it.for([
    ["purl@a.example.org:/srv/purl/", { login: "purl@a.example.org", path: "/srv/purl" }],
    ["alias:/srv/a:b c", { login: "alias", path: "/srv/a:b c" }],
    ["purl@[::1]:/srv", { login: "purl@::1", path: "/srv" }],
    ["/srv/a:b", { name: "/srv/a:b", path: "/srv/a:b" }],
    ["./a:/b", { path: `${process.cwd()}/a:/b` }],
  ])("%s is understood", ([text, expected]) => {
    expect(parseDestinations([text])).toMatchObject([expected]);
  });

  it.for(["", "-oOption=x:/srv", "a;b:/srv", "$(x)@a:/srv", ":/srv", "a:srv", "a:22:/srv", "ssh://a/srv", "/srv\nx"])(
    "%j is refused",
    (text) => {
      expect(() => parseDestinations([text])).toThrow("is not a destination");
    },
  );

  it("may not be given twice, nor lack a URL that the others have", () => {
    expect(() => parseDestinations(["a:/srv", "a:/srv/"])).toThrow("is given twice");
    expect(() => parseDestinations(["a:/srv", "b:/srv"], ["http://a"])).toThrow("one URL for each destination");
    expect(() => parseDestinations(["a:/srv"], ["a:80"])).toThrow("is not a URL");
  });
});
