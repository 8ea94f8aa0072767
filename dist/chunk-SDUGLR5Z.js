import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{fileURLToPath}from"node:url";function packageFile(path){return fileURLToPath(new URL(`../${path}`,import.meta.url))}export{packageFile};
