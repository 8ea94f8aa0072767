import type { Client } from "./request.ts";
import type { Condition } from "./rule.ts";

export interface HeaderPattern {
  readonly header: "Accept" | "User-Agent";
  /** Means the same to PCRE and to JavaScript. */
  readonly pattern: string;
  readonly ignoreCase: boolean;
}

export function conditionPattern(condition: Condition): HeaderPattern {
  switch (condition.kind) {
    case "browser":
      return { header: "User-Agent", pattern: "^Mozilla/", ignoreCase: false };
    case "any-accept":
      return { header: "Accept", pattern: ".", ignoreCase: false };
    case "accepts": {
      const type = condition.type.replace(/[.+*]/g, "[$&]");
      const refused = "[^,]*; *q=0(?:[.]0*)? *(?:[,;]|$)";
      return { header: "Accept", pattern: `(?:^|[, ])${type}(?=[,; ]|$)(?!${refused})`, ignoreCase: true };
    }
  }
}

export function holds(condition: Condition, client: Client): boolean {
  const { header, pattern, ignoreCase } = conditionPattern(condition);
  const value = header === "Accept" ? client.accept : client.userAgent;
  return new RegExp(pattern, ignoreCase ? "i" : "").test(value?.trim() ?? "");
}
