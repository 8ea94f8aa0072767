import { expect, it } from "vitest";
import { InputError } from "../../src/errors.ts";
import { healthOf, trendOf } from "../../src/monitor/health.ts";
import { EMPTY_STATE, parseState, serializeState } from "../../src/monitor/state.ts";
import { stateAfter } from "./runs.ts";

const text = serializeState(stateAfter({ "abc/a": "ob" }));

it("reads an empty file as no history", () => {
  expect(parseState("\n", "s.json")).toEqual(EMPTY_STATE);
});

it.each([
  ["a newer version", '{"version":2}', "s.json has version 2"],
  ["a file that was cut short", text.slice(0, 90), "not valid JSON"],
  ["other JSON", "[]", "no known version"],
  ["the output of the command", '{"version":1,"targets":[]}', "no list named runs"],
  ["a wrong field", text.replace('"broken"', '"constructor"'), "targets[0].state is missing or wrong"],
  ["a history that outnumbers its times", text.replace('"ob"', '"obb"'), "history of targets[0]"],
])("refuses %s", (_, given, cause) => {
  expect(() => parseState(given, "s.json")).toThrow(InputError);
  expect(() => parseState(given, "s.json")).toThrow(cause);
});

it("gives availability without the runs that know nothing, and times of those that worked", () => {
  const [a, late, ...rest] = healthOf(stateAfter({ "abc/a": "omubo", "abc/late": "---tt", "abc/gone": "oooo-" }));
  expect(a).toMatchObject({ state: "ok", availability: 0.75, medianMs: 101 });
  expect(late).toMatchObject({ availability: undefined, medianMs: undefined });
  expect(late.samples.map(({ at }) => at.slice(0, 10))).toEqual(["2026-01-04", "2026-01-05"]);
  expect(rest.map(({ project }) => project)).toEqual(["fine"]);
});

it("sums targets run by run", () => {
  const trend = trendOf(healthOf(stateAfter({ "abc/a": "-bo", "abc/b": "ooo" }, { control: false })));
  expect(trend.map(({ availability, medianMs }) => [availability, medianMs])).toEqual([
    [1, 100],
    [0.5, 101],
    [1, 102],
  ]);
});
