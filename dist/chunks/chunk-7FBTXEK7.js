import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{visible}from"./chunk-GEV5TUUS.js";function codeSpan(value){return`\`${visible(value).replaceAll("`","'")||" "}\``}function escapeText(text){return visible(text).replace(/[\\`*_[\]~|$]/g,"\\$&").replace(/&/g,"&amp;").replace(/</g,"&lt;").replace(/>/g,"&gt;").replace(/@|#|:(?=\S)|www(?=\.)|\bGH(?=-\d)/gi,"$&&#8203;")}function escapeMessage(message){return message.split(/`([^`]+)`/).map((part,index)=>index%2?codeSpan(part):escapeText(part)).join("").replace(/(?<!\\)``/g,"` `")}function cell(markdown){return markdown.replace(/\\*\|/g,run=>`${"\\".repeat(2*Math.floor((run.length-1)/2))}\\|`)}function codeBlock(text,language=""){let longest=(text.match(/`+/g)??[]).reduce((most,run)=>Math.max(most,run.length),2),fence="`".repeat(longest+1);return`${fence}${language}
${text.trimEnd().split(`
`).map(visible).join(`
`)}
${fence}`}export{codeSpan,escapeText,escapeMessage,cell,codeBlock};
