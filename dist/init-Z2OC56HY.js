import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{PLACEHOLDER_DOMAIN,adminOption,communityOf,domainOption,refuseExisting,repositoryFiles,schemaHint,writeNew}from"./chunk-E24DF2N5.js";import"./chunk-SDUGLR5Z.js";import{dirArgument,examples}from"./chunk-R7FUFH3J.js";import"./chunk-37VQXIA7.js";import{PRESETS}from"./chunk-H7QJBNZF.js";import{SETTINGS_FILE}from"./chunk-S5TWMJXM.js";import"./chunk-VQB7SWWT.js";import"./chunk-V4FZX3SB.js";import{join}from"node:path";var EXAMPLE_FILE="config/example.yml",EXAMPLE_PROJECT=`${schemaHint(EXAMPLE_FILE,"project")}
# A namespace to learn from. Delete it before your first deploy, since a published PURL is for ever.
idspace: example

# The GitHub logins that may change this file. With none, the admins decide.
owners: []

# Where /example itself leads.
base_redirect: https://example.org/

# PURLs below /example. The first entry that matches answers.
entries:
# One path.
- exact: /guide
  replacement: https://example.org/docs/guide.html

# One path, with a target for each kind of client.
- exact: /vocabulary
  status: see other
  negotiate:
  - accept: text/turtle
    replacement: https://example.org/vocabulary.ttl
  - accept: application/ld+json
    replacement: https://example.org/vocabulary.jsonld
  replacement: https://example.org/vocabulary.html

# Every path that starts like this. The rest of it is added to the target.
- prefix: /data/
  replacement: https://example.org/downloads/
  tests:
  - from: /data/table.csv
    to: https://example.org/downloads/table.csv
`;var define=command=>{command.description("Write a working repository: settings, an example namespace, workflows and schemas for editors.").addArgument(dirArgument()).addOption(domainOption()).addOption(adminOption()).addHelpText("after",examples("init purls --domain purl.example.org --admin your-login")).action(init)};function init(dir,options){refuseExisting(dir,[SETTINGS_FILE,PRESETS.plain.configFolder]);let files={...repositoryFiles(communityOf(options)),[EXAMPLE_FILE]:EXAMPLE_PROJECT};for(let path of writeNew(dir,files))console.log(join(dir,path));let domain=options.domain===PLACEHOLDER_DOMAIN?`check the domain in ${SETTINGS_FILE}, then `:"";console.error(`Next: ${domain}add a namespace with \`purl-steward new NAME\`.`)}export{define};
