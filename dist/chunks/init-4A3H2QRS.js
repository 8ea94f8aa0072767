import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{PLACEHOLDER_DOMAIN,adminOption,communityOf,domainOption,refuseExisting,repositoryFiles,schemaHint,writeNew}from"./chunk-S4KHPTWW.js";import"./chunk-RAKJBCS5.js";import{examples}from"./chunk-Q4ZWUPIE.js";import{Argument}from"./chunk-AF4ISO3Y.js";import{folderTree}from"./chunk-XRX4ET5L.js";import"./chunk-6MOMZ6IZ.js";import{PRESETS,looksHandWritten}from"./chunk-M7PM3B4W.js";import{SETTINGS_FILE}from"./chunk-ZQB5A3CJ.js";import"./chunk-GEV5TUUS.js";import"./chunk-43JVB2W2.js";import"./chunk-NL2ZXBSZ.js";import"./chunk-QZHJCKBD.js";import{existsSync}from"node:fs";import{join}from"node:path";var EXAMPLE_FILE="config/example.yml",EXAMPLE_PROJECT=`${schemaHint(EXAMPLE_FILE,"project")}
# A namespace to learn from. Delete it before your first deploy, since a published PURL is for ever.
idspace: example

# The GitHub logins that may change this file. With none, the admins decide.
owners: []

# Where /example itself leads.
base_redirect: https://example.org/

# PURLs below /example. The first entry that matches answers.
entries:
# /example/ is another PURL than /example.
- exact: /
  replacement: https://example.org/

# One path.
- exact: /guide
  replacement: https://example.org/docs/guide.html

# One path, with a target for each kind of client. Prot\xE9g\xE9 (owlapi) and rdflib ask for RDF/XML, and not for Turtle.
- exact: /vocabulary
  status: see other
  negotiate:
  - accept: text/turtle
    replacement: https://example.org/vocabulary.ttl
  - accept: application/rdf+xml
    replacement: https://example.org/vocabulary.rdf
  - accept: application/ld+json
    replacement: https://example.org/vocabulary.jsonld
  - accept: text/html
    replacement: https://example.org/vocabulary.html
  replacement: https://example.org/vocabulary.html
  tests:
  - from: /vocabulary
    client: owlapi
    to: https://example.org/vocabulary.rdf
  - from: /vocabulary
    client: browser
    to: https://example.org/vocabulary.html

# Every path that starts like this. The rest of it is added to the target.
- prefix: /data/
  replacement: https://example.org/downloads/
  tests:
  - from: /data/table.csv
    to: https://example.org/downloads/table.csv
`;var define=command=>{command.description("Write a working repository: settings, an example namespace, workflows and schemas for editors.").addArgument(new Argument("[DIR]","where to write it").default(".","the current folder")).addOption(domainOption()).addOption(adminOption()).addHelpText("after",examples("init purls --domain purl.example.org --admin your-login")).action(init)};function init(dir,options){if(refuseExisting(dir,[SETTINGS_FILE,PRESETS.plain.configFolder]),existsSync(dir)&&looksHandWritten(folderTree(dir)))throw new Error(`${dir} holds hand-written .htaccess files, which new project files would replace. To keep them, write \`preset: htaccess\` and your \`domain\` in ${SETTINGS_FILE}. To convert them, use \`import htaccess\`. Nothing was written.`);let files={...repositoryFiles(communityOf(options),void 0,"weighted"),[EXAMPLE_FILE]:EXAMPLE_PROJECT};for(let path of writeNew(dir,files))console.log(join(dir,path));let domain=options.domain===PLACEHOLDER_DOMAIN?`check the domain in ${SETTINGS_FILE}, then `:"";console.error(`Next: ${domain}add a namespace with \`purl-steward new NAME\`.`)}export{define};
