import { once } from "node:events";
import { get } from "node:http";
import { askAll } from "../../src/apache/ask.ts";
import { startSite } from "../../src/apache/start-site.ts";
import { loadService } from "../../src/formats/load-service.ts";
import { resolve } from "../../src/model/resolve.ts";
import { treeOf } from "../../src/model/tree.ts";
import { afterFile } from "./after-file.ts";

export const TARGETS = ["htaccess", "vhost"];

/** Stops the server when the test file ends. */
export async function kept(starting) {
  const httpd = await starting;
  afterFile(() => httpd.stop());
  return httpd;
}

/** A service from files, each a text or a value to write as YAML. */
export function serviceOf(files) {
  const texts = Object.entries(files).map(([path, value]) => [
    path,
    typeof value === "string" ? value : JSON.stringify(value, null, 2),
  ]);
  return loadService(treeOf(Object.fromEntries(texts)));
}

/** A service under the plain preset, from each namespace's file without its `idspace`. */
export function plainService(projects, settings = {}) {
  const files = Object.entries(projects).map(([id, rest]) => [`config/${id}.yml`, { idspace: id, ...rest }]);
  const defaults = { preset: "plain", domain: "purl.example.org", root: "/" };
  return serviceOf({ "purl-steward.yml": { ...defaults, ...settings }, ...Object.fromEntries(files) });
}

/** What a real Apache that serves this service replies. */
export async function repliesOf(service, target, requests, options = {}) {
  const httpd = await kept(startSite(service, target, options));
  try {
    const isPath = ({ path }) => /^(?:\/|$)/.test(path);
    const replies = await askAll(httpd.url, requests.filter(isPath), { host: service.settings.domain });
    return await Promise.all(
      requests.map((request) => (isPath(request) ? replies.shift() : askOdd(httpd.url, request))),
    );
  } finally {
    void httpd.stop();
  }
}

/** The product's client sends only targets that start with a slash, but the model must answer the others too. */
async function askOdd(url, { path }) {
  const [response] = await once(
    get(url, { path: path.replace(/[^!-~]+/g, encodeURIComponent), agent: false }),
    "response",
  );
  return { status: response.resume().statusCode, headers: response.headers };
}

/** `302 https://…`, or the status alone. */
export function shown({ status, location }) {
  return location === undefined ? String(status) : `${status} ${location}`;
}

/** The first few requests that Apache answered otherwise than the model. */
export function disagreements(service, requests, replies) {
  return requests
    .map((request, index) => ({
      request,
      apache: shown(replies[index]),
      model: shown(resolve(service.routing, request)),
    }))
    .filter(({ apache, model }) => apache !== model)
    .slice(0, 5);
}
