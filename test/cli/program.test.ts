import { describe, expect, it } from "vitest";
import { programFor } from "../../src/cli/program.ts";

const names = (await programFor([])).commands.map((command) => command.name());

async function commandNamed(name) {
  return (await programFor([name])).commands.find((command) => command.name() === name);
}

describe("the command line", () => {
  it.each(names)("%s has help with an example", async (name) => {
    let help = "";
    (await commandNamed(name)).configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help).toMatch(new RegExp(`Examples?:\\n.*purl-steward ${name}`));
  });
});
