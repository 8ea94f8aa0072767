import { parseVersioned } from "../versioned.ts";
import { isServerUrl } from "./destination.ts";

/** `DEST/host.json`: what a host says about itself. The playbook writes it. */
export interface HostSettings {
  /** Where the live server answers, as seen from the host. */
  readonly url?: string;
  /** The program of the host's Apache. */
  readonly apache?: string;
  /** A shell command that must pass before the switch. */
  readonly test?: string;
  /** A shell command that reloads Apache gracefully. */
  readonly reload?: string;
}

const KEYS: readonly string[] = ["url", "apache", "test", "reload"] satisfies (keyof HostSettings)[];

export function parseHostSettings(text: string): HostSettings {
  const { version: _, ...settings } = parseVersioned(text, "host.json", 1);
  for (const [key, value] of Object.entries(settings)) {
    if (!KEYS.includes(key)) {
      throw new Error(`host.json has the unknown key ${JSON.stringify(key)}. Its keys are ${KEYS.join(", ")}.`);
    }
    if (typeof value !== "string" || /\p{Cc}/u.test(value)) throw new Error(`In host.json, ${key} must be one line.`);
    if (key === "url" && !isServerUrl(value)) throw new Error("In host.json, url must start with http:// or https://.");
  }
  return settings;
}
