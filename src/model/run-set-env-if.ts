// mod_setenvif, as it runs the `SetEnvIf` lines of a folder.

import { intern } from "../cache.ts";
import { charge, rememberInReview } from "../meter.ts";
import { foldCase } from "../text/bytes.ts";
import type { SetEnvIf } from "./directives.ts";
import { type Exchange, fill, readSource, setVariable, type VariableValues } from "./exchange.ts";
import { search, spend } from "./run-rewrite.ts";
import { attributeSource, matchesAll, readsAttributeAgain, type VariableSource } from "./variables.ts";

/** Beyond these, a review does not keep the variables that it has worked out. */
const MAX_REMEMBERED_LINES = 200;
const MAX_REMEMBERED_INPUT = 1000;
const MAX_REMEMBERED_VARIABLES = 50;
const MAX_REMEMBERED_OUTPUT = 4000;

/** Lines in a row that test one attribute, which Apache reads once for them all. */
interface Block {
  readonly attribute: string;
  readonly source: VariableSource;
  readonly lines: [SetEnvIf, ...SetEnvIf[]];
  /** False where the lines only define constants, as `SetEnvIf Request_URI ^ BASE=…` does. */
  usesInput: boolean;
}

export function setVariables(exchange: Exchange): void {
  const { variables, state, directives } = exchange;
  const { setEnvIfs } = directives;
  if (setEnvIfs.length === 0) return;
  const blocks = blocksOf(setEnvIfs);
  const isPlain = !state.trace && variables.size === 0 && setEnvIfs.length <= MAX_REMEMBERED_LINES;
  const key = isPlain ? inputsRead(blocks, exchange) : undefined;
  if (key === undefined || key.length > MAX_REMEMBERED_INPUT) {
    runBlocks(blocks, exchange);
    return;
  }
  // The lines mostly test `Accept` alone, and a review asks for many paths with each value of it.
  const known = rememberInReview(blocks, key, () => {
    runBlocks(blocks, exchange);
    return isSmall(exchange.variables) ? new Map(exchange.variables) : undefined;
  });
  charge(1 + (key.length >> 4));
  if (exchange.ownVariables) return;
  if (known) exchange.variables = known;
  // An earlier request found the result too large to keep.
  else runBlocks(blocks, exchange);
}

function isSmall(variables: VariableValues): boolean {
  if (variables.size > MAX_REMEMBERED_VARIABLES) return false;
  return [...variables].reduce((sum, [name, value]) => sum + name.length + value.length, 0) <= MAX_REMEMBERED_OUTPUT;
}

const knownBlocks = new WeakMap<readonly SetEnvIf[], readonly Block[]>();

function blocksOf(lines: readonly SetEnvIf[]): readonly Block[] {
  return intern(knownBlocks, lines, () => {
    const blocks: Block[] = [];
    lines.forEach((line, index) => {
      const attribute = foldCase(line.attribute.value);
      const copies = line.assignments.some(({ value }) => value?.some(({ kind }) => kind !== "text"));
      const usesInput = copies || !matchesAll(line.regex);
      const block = readsAttributeAgain(line, lines[index - 1]) ? undefined : blocks.at(-1);
      if (!block) blocks.push({ attribute, source: attributeSource(attribute), lines: [line], usesInput });
      else {
        block.lines.push(line);
        block.usesInput ||= usesInput;
      }
    });
    return blocks;
  });
}

/** All that the lines see of the request. Undefined where one reads what the model does not know. */
function inputsRead(blocks: readonly Block[], exchange: Exchange): string | undefined {
  let key = "";
  for (const { source, lines, usesInput } of blocks) {
    if (source.kind === "unmodelled") return undefined;
    if (!usesInput) continue;
    const input = readSource(source, exchange, lines[0]);
    key += `${input.length} ${input}`;
  }
  return key;
}

function runBlocks(blocks: readonly Block[], exchange: Exchange): void {
  const { state } = exchange;
  for (const { attribute, source, lines } of blocks) {
    const input = readSource(source, exchange, lines[0]) || (exchange.variables.get(attribute) ?? "");
    for (const at of lines) {
      const groups = search(at.regex, input, exchange, at);
      state.trace?.push({ kind: "variable", at, input, matched: groups !== undefined });
      for (const { name, value } of groups ? at.assignments : []) {
        const text = value && fill(value, (part) => ("index" in part ? (groups?.[part.index] ?? "") : ""));
        spend(text ?? "", exchange, at);
        setVariable(exchange, name, text);
      }
    }
  }
}
