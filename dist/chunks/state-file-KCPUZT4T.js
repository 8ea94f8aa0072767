import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{readState,stateFile}from"./chunk-BTH55TIP.js";import"./chunk-2GLMRJYG.js";import"./chunk-4FWVTKID.js";import"./chunk-5U75SVGG.js";import"./chunk-EAI5JZXU.js";import"./chunk-P3IGCFMR.js";import"./chunk-QZHJCKBD.js";export{readState,stateFile};
