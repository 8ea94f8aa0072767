import { describeStatus, hasDrifted, status } from "../../deploy/status.ts";
import { versionedJson } from "../../text/json.ts";
import { fleetOf, type HostFlags, withHostOptions } from "../host-options.ts";
import { type Define, examples } from "../options.ts";

export const define: Define = (command) => {
  withHostOptions(command)
    .description("Say what is live on each host. Exits 1 if files or answers have drifted, or a host has no release.")
    .addHelpText("after", examples("status --to purl@a.example.org:/srv/purl purl@b.example.org:/srv/purl"))
    .action(async (flags: HostFlags) => {
      const result = await status(fleetOf(flags).destinations, flags);
      console.log(flags.format === "json" ? versionedJson(result) : describeStatus(result));
      if (result.hosts.some(({ state }) => state === "unknown")) process.exitCode = 2;
      else if (!result.agree || result.hosts.some(hasDrifted)) process.exitCode = 1;
    });
};
