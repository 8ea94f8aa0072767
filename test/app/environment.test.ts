import { generateKeyPairSync } from "node:crypto";
import { expect, test } from "vitest";
import { apiUrlFrom, credentialsFrom } from "../../src/app/environment.ts";
import { tempFolder } from "../support/folders.ts";

const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 1024 });
const pem = privateKey.export({ type: "pkcs1", format: "pem" });
const env = { APP_ID: "7", WEBHOOK_SECRET: "secret" };

test.each([
  ["as GitHub gives it", { PRIVATE_KEY: pem }],
  ["with Windows line ends", { PRIVATE_KEY: pem.replaceAll("\n", "\r\n") }],
  ["on one line", { PRIVATE_KEY: pem.replaceAll("\n", "\\n") }],
  ["in Base64", { PRIVATE_KEY: btoa(pem) }],
  ["in a file", { PRIVATE_KEY_PATH: `${tempFolder({ "key.pem": pem })}/key.pem` }],
])("the key is read %s", (_, key) => {
  expect(credentialsFrom({ ...env, ...key }).privateKey).toBe(privateKey.export({ type: "pkcs8", format: "pem" }));
});

test.each([
  [{ APP_ID: "mine" }, /Set APP_ID/],
  [{ WEBHOOK_SECRET: "" }, /Set WEBHOOK_SECRET/],
  [{ PRIVATE_KEY: "" }, /Set PRIVATE_KEY/],
  [{ PRIVATE_KEY: "not a key" }, /PRIVATE_KEY gives no private key/],
])("%j is refused by name", (change, message) => {
  expect(() => credentialsFrom({ ...env, PRIVATE_KEY: pem, ...change })).toThrow(message);
});

test("Probot's variable for an Enterprise Server is understood", () => {
  expect(apiUrlFrom({ GHE_HOST: "git.example.org" })).toBe("https://git.example.org/api/v3");
});
