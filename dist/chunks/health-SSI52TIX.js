import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{currentTargets,healthOf,knownPurlsIn,summaryOf,trendOf}from"./chunk-3CDVDDIO.js";import"./chunk-2GLMRJYG.js";import"./chunk-5U75SVGG.js";import"./chunk-EAI5JZXU.js";import"./chunk-43JVB2W2.js";import"./chunk-QZHJCKBD.js";export{currentTargets,healthOf,knownPurlsIn,summaryOf,trendOf};
