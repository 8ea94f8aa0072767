import { expect, it } from "vitest";
import { parseHostSettings } from "../../../src/deploy/host/host-settings.ts";

it.for([
  ["{", "host.json is not JSON"],
  ["{}", 'lacks "version": 1'],
  ['{ "version": 2 }', "Upgrade purl-steward"],
  ['{ "version": 1, "relaod": "true" }', 'unknown key "relaod"'],
  ['{ "version": 1, "reload": ["true"] }', "reload must be one line"],
  ['{ "version": 1, "url": "localhost" }', "url must start with http://"],
])("a host.json of %s is refused", ([text, message]) => {
  expect(() => parseHostSettings(text)).toThrow(message);
});
