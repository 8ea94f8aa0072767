// What the commands that write a whole repository ask about its community.
import { InvalidArgumentError, Option } from "commander";
import { definitions } from "../../schema/project.schema.json";
import { properties } from "../../schema/settings.schema.json";
import { type Community, PLACEHOLDER_DOMAIN } from "../scaffold/repository-files.ts";

export interface CommunityOptions {
  readonly domain: string;
  readonly admin?: readonly string[];
}

export function domainOption(): Option {
  return new Option("--domain <HOST>", "the host name in your PURLs").default(PLACEHOLDER_DOMAIN).argParser((host) => {
    if (new RegExp(properties.domain.pattern).test(host)) return host;
    throw new InvalidArgumentError(`Give a host name alone, such as ${PLACEHOLDER_DOMAIN}.`);
  });
}

export function adminOption(): Option {
  return loginsOption("--admin <LOGIN>", "a GitHub login or org/team that runs the service");
}

export function loginsOption(flags: string, description: string): Option {
  return new Option(flags, `${description}; may be repeated`).argParser((login, earlier?: readonly string[]) => {
    if (new RegExp(definitions.principal.pattern).test(login)) return [...(earlier ?? []), login.replace(/^@/, "")];
    throw new InvalidArgumentError("Give a GitHub login, or a team as org/team.");
  });
}

export function communityOf({ domain, admin = [] }: CommunityOptions): Community {
  return { domain, admins: admin };
}
