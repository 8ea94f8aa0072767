import { createPrivateKey } from "node:crypto";
import { readFileSync } from "node:fs";
import { messageOf } from "../errors.ts";

/** Secrets come from the environment, under the names that Probot has for them. */
export interface Credentials {
  readonly appId: number;
  readonly privateKey: string;
  readonly secret: string;
}

export function credentialsFrom(env: NodeJS.ProcessEnv): Credentials {
  if (!/^\d+$/.test(env.APP_ID ?? "")) throw new Error("Set APP_ID to the number of the GitHub App.");
  // Probot would fall back on a well-known secret, with which anyone can sign.
  if (!env.WEBHOOK_SECRET) throw new Error("Set WEBHOOK_SECRET to the GitHub App's webhook secret.");
  return { appId: Number(env.APP_ID), privateKey: privateKeyFrom(env), secret: env.WEBHOOK_SECRET };
}

/** GitHub's API, or that of the Enterprise Server in Probot's variables. */
export function apiUrlFrom({ GITHUB_API_URL, GHE_HOST, GHE_PROTOCOL }: NodeJS.ProcessEnv): string {
  return GITHUB_API_URL || (GHE_HOST ? `${GHE_PROTOCOL || "https"}://${GHE_HOST}/api/v3` : "https://api.github.com");
}

function privateKeyFrom({ PRIVATE_KEY, PRIVATE_KEY_PATH }: NodeJS.ProcessEnv): string {
  if (!PRIVATE_KEY && !PRIVATE_KEY_PATH) {
    throw new Error("Set PRIVATE_KEY to the GitHub App's private key, or PRIVATE_KEY_PATH to its .pem file.");
  }
  try {
    const given = PRIVATE_KEY || readFileSync(PRIVATE_KEY_PATH ?? "", "utf8");
    // Hosts that take only one line for a variable get the key in Base64, or with \n for its line ends.
    const pem = given.includes("-----BEGIN") ? given.replaceAll("\\n", "\n") : Buffer.from(given, "base64");
    return createPrivateKey(pem).export({ type: "pkcs8", format: "pem" }).toString();
  } catch (error) {
    throw new Error(
      `${PRIVATE_KEY ? "PRIVATE_KEY" : "PRIVATE_KEY_PATH"} gives no private key in PEM: ${messageOf(error)}`,
    );
  }
}
