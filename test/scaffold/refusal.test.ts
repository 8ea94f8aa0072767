import { describe, expect, it } from "vitest";
import { refusal } from "../../src/scaffold/refusal.ts";
import { serviceOf } from "../support/apache.ts";

const service = serviceOf({
  "purl-steward.yml": "preset: plain\nretired: [Old]\n",
  "config/Soil.yml": "idspace: Soil\n",
  "config/broken.yml": "idspace: [\n",
  "config/other.yaml": "idspace: other\n",
});

describe("a name for a new namespace", () => {
  it.each(["water", "3d.Model-s", "Soil/clay", "soils"])("may be %s", (name) => {
    expect(refusal(service, name)).toBeUndefined();
  });

  it.each([
    ["SOIL", "taken by `config/Soil.yml`"],
    ["Broken", "taken by `config/broken.yml`"],
    ["other", "taken by `config/other.yaml`"],
    ["old", "retired"],
    ["_SHARED", "admins' file"],
    ["../up", "cannot be an IDSPACE"],
    ["soil/clay", "no `config/soil.yml`"],
  ])("may not be %s", (name, reason) => {
    expect(refusal(service, name)).toContain(reason);
  });
});
