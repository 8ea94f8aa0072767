import { type Certificate, quotePath, REQUIRED_MODULES, tlsDirectives } from "./host-config.ts";
import { type Installation, moduleFile } from "./installation.ts";

export const LOOPBACK = "127.0.0.1";
export const PID_FILE = "httpd.pid";
export const ERROR_LOG = "error.log";

export interface HttpdConfig {
  readonly installation: Installation;
  /** Private to this server. */
  readonly folder: string;
  readonly directives: string;
  readonly modules: readonly string[];
  readonly serverName: string;
  readonly port: number;
  readonly tls?: Certificate & { readonly port: number };
}

const MPMS = ["mpm_event", "mpm_worker", "mpm_prefork"];

/** A whole configuration that reads nothing of the machine's own, and loads only the modules named. */
export function httpdConfig(config: HttpdConfig): string {
  const { installation, folder, directives, serverName, port, tls } = config;
  const mpm = MPMS.filter((name) => moduleFile(installation, name)).slice(0, 1);
  const modules = new Set([...mpm, "unixd", ...REQUIRED_MODULES, ...config.modules, ...(tls ? ["ssl"] : [])]);
  const body = [`ServerName ${serverName}`, directives];
  return [
    `ServerRoot ${quotePath(folder)}`,
    `DefaultRuntimeDir ${quotePath(folder)}`,
    `PidFile ${PID_FILE}`,
    `ErrorLog ${ERROR_LOG}`,
    `ServerName ${serverName}`,
    ...[...modules].flatMap((name) => loadModule(installation, name)),
    // Apache will not answer as root. This is the id of `nobody`, whose group has no portable name.
    ...(process.getuid?.() === 0 ? ["User #65534", "Group #65534"] : []),
    ...(modules.has("mime") ? ["TypesConfig /dev/null"] : []),
    "MaxKeepAliveRequests 0",
    // A threaded server that runs short of workers closes idle connections, so it starts with plenty.
    ...section("IfModule !mpm_prefork_module", [
      "StartServers 1",
      "ThreadsPerChild 64",
      "MaxRequestWorkers 256",
      "MinSpareThreads 1",
      "MaxSpareThreads 256",
    ]),
    `DocumentRoot ${quotePath(folder)}`,
    ...section("Directory /", ["Options FollowSymLinks", "AllowOverride None", "Require all denied"]),
    ...virtualHost(port, body),
    ...(tls ? virtualHost(tls.port, [tlsDirectives(tls), ...body]) : []),
    "",
  ].join("\n");
}

function loadModule(installation: Installation, name: string): string[] {
  const file = moduleFile(installation, name);
  const missing = `Error "Apache lacks mod_${name}."`;
  return section(`IfModule !${name}_module`, [file ? `LoadModule ${name}_module ${quotePath(file)}` : missing]);
}

function virtualHost(port: number, body: readonly string[]): string[] {
  return [`Listen ${LOOPBACK}:${port}`, ...section(`VirtualHost ${LOOPBACK}:${port}`, body)];
}

function section(opening: string, body: readonly string[]): string[] {
  return [`<${opening}>`, ...body, `</${opening.split(" ")[0]}>`];
}
