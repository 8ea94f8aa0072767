import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{hash}from"node:crypto";function blobId(bytes){return hash("sha1",Buffer.concat([Buffer.from(`blob ${bytes.length}\0`),bytes]))}export{blobId};
