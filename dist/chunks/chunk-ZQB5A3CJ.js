import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
var SETTINGS_FILE="purl-steward.yml";function originOf(settings){return`${settings.scheme}://${settings.domain}`}export{SETTINGS_FILE,originOf};
