import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
function optimiseHttpParserLater(){process.getBuiltinModule("node:v8").setFlagsFromString("--wasm-tiering-budget=1000000000")}export{optimiseHttpParserLater};
