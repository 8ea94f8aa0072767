import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{currentTargets,healthOf,knownPurlsIn,summaryOf,trendOf}from"./chunk-J4ZLA3Y6.js";import"./chunk-2GLMRJYG.js";import"./chunk-5U75SVGG.js";import"./chunk-EAI5JZXU.js";import"./chunk-QDDMTBEN.js";import"./chunk-QZHJCKBD.js";export{currentTargets,healthOf,knownPurlsIn,summaryOf,trendOf};
