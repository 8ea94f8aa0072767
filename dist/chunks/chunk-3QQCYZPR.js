import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{visible}from"./chunk-GEV5TUUS.js";var PLAIN=(_,text)=>text;function safeForLog(line){return visible(line).replace(/^(\s*):(?=:)/,"$1./:").replaceAll("##[","## [")}export{PLAIN,safeForLog};
