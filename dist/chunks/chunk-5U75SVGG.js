import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
function isRecord(value){return typeof value=="object"&&value!==null&&!Array.isArray(value)}function versionedJson(result){return JSON.stringify({version:1,...result},null,2)}export{isRecord,versionedJson};
