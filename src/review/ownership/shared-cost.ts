// Apache reads a folder's .htaccess file, and tries its rules, for every request in or below that folder.
// So products, which stand in the root's file, cost every project time, and a parent's entries cost its sub-paths.

import { rulesOf, type Service } from "../../formats/format.ts";
import { namespacesBelow } from "../../formats/htaccess/htaccess-format.ts";
import { conditionText } from "../../model/condition.ts";
import type { Origin, Rule } from "../../model/rule.ts";

interface Size {
  readonly rules: number;
  /** The total length of the patterns, conditions and targets. */
  readonly characters: number;
}

/** Beyond these sizes a change needs an admin's approval. A larger file still builds and deploys. */
const MAX_OWNER_PRODUCTS: Size = { rules: 100, characters: 20_000 };
const MAX_OWNER_PARENT_ENTRIES: Size = { rules: 500, characters: 100_000 };

/** How the change of this file slows the requests of other projects, in words that follow "because". */
export function slowdownReasons(base: Service, head: Service, file: string): string[] {
  const namespace = head.readings.get(file)?.namespace;
  if (!namespace) return [];
  const withRole = (service: Service, role: Origin["role"]): Rule[] =>
    rulesOf(service, namespace).filter(({ origin }) => origin.role === role);
  const [products, entries] = [withRole(head, "product"), withRole(head, "entry")];
  const reasons: string[] = [];
  if (growsPast(MAX_OWNER_PRODUCTS, withRole(base, "product"), products)) {
    reasons.push(`its ${products.length} products would slow the requests of every other project`);
  }
  if (
    growsPast(MAX_OWNER_PARENT_ENTRIES, withRole(base, "entry"), entries) &&
    namespacesBelow(head, namespace).length > 0
  ) {
    reasons.push(`its ${entries.length} rules would slow the requests of its sub-paths`);
  }
  return reasons;
}

function growsPast(max: Size, before: readonly Rule[], after: readonly Rule[]): boolean {
  const [old, next] = [sizeOf(before), sizeOf(after)];
  return next.rules > Math.max(max.rules, old.rules) || next.characters > Math.max(max.characters, old.characters);
}

function sizeOf(rules: readonly Rule[]): Size {
  let characters = 0;
  for (const { pattern, condition, action } of rules) {
    characters += pattern.length + (action.target?.length ?? 0) + (condition ? conditionText(condition).length : 0);
  }
  return { rules: rules.length, characters };
}
