import type { Rule } from "./rule.ts";

const STATUS_WORDS: Readonly<Record<number, string>> = { 301: "permanent", 302: "temp", 303: "seeother", 410: "gone" };

/** The rule as a line of Apache's configuration, without its conditions. */
export function directiveOf(rule: Rule): string {
  if (rule.directive !== undefined) return rule.directive;
  const line = `RedirectMatch ${STATUS_WORDS[rule.status] ?? rule.status} ${quote(rule.pattern)}`;
  return rule.target === undefined ? line : `${line} ${quote(rule.target)}`;
}

/** Apache halves a pair of backslashes and keeps a single one. Values hold no quote: make-rule.ts refuses it. */
export function quote(value: string): string {
  return `"${value.replace(/\\(?=\\|$)/g, "\\\\")}"`;
}
