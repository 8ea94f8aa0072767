/** The same for the commands and the Action. */
export const DEPLOY_DEFAULTS = { keep: 5, timeout: 60 } as const;
