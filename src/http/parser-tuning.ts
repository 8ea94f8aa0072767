/**
 * undici reads HTTP with one very large WebAssembly function. V8 starts to optimise it after a few replies, which takes more
 * processor time than a short command's requests do, and Node waits for that before it exits. This puts it off for thousands
 * of replies. Only entry points call it, and after their imports, since Node's own modules load faster before a flag has changed.
 */
export function optimiseHttpParserLater(): void {
  process.getBuiltinModule("node:v8").setFlagsFromString("--wasm-tiering-budget=1000000000");
}
