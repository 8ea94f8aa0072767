import { CHECKS } from "../checks/catalog.ts";
import { TEST_FAILS } from "../checks/entry/test-fails.ts";
import { runChecks } from "../checks/run.ts";
import { visible } from "../config/problem.ts";
import { InputError } from "../errors.ts";
import { isEmpty, type Service } from "../routing/service.ts";

/**
 * Refuses a service that would lose a rule, be unsafe, or let one project answer for another.
 * A failing test is left to the commands that run the tests in Apache, which could otherwise never report it.
 */
export function assertReleasable(service: Service): void {
  if (isEmpty(service)) {
    throw new InputError(
      `There is no project file in ${service.settings.configFolder}/. Is this the root of a PURL repository?`,
    );
  }
  const checks = CHECKS.filter((check) => check.locked && check.severity === "error" && check !== TEST_FAILS);
  const errors = runChecks(service, undefined, { checks });
  if (errors.length === 0) return;
  const lines = errors.map(({ file, line, message, rule }) => `${visible(file)}:${line}: ${message} [${rule}]`);
  throw new InputError(
    `The repository has ${errors.length === 1 ? "an error" : `${errors.length} errors`}.\n${lines.join("\n")}`,
  );
}
