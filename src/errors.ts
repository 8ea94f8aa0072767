/** The input has a fault that its author can mend: exit status 1. Any other error means the command could not run: 2. */
export class InputError extends Error {
  override readonly name = "InputError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
