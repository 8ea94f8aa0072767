/** One measured figure. `met` is set where the project has a goal for it. */
export interface Figure {
  readonly name: string;
  readonly value: string;
  readonly goal?: string;
  readonly met?: boolean;
}

export interface BenchContext {
  /** OBO's real data, from PURL_CORPUS. */
  readonly corpus: string;
  /** The folder with the bundles: `cli.js` and `action.js`. */
  readonly dist: string;
  /** An empty folder that Apache's workers can enter, removed afterwards. */
  readonly scratch: string;
}

/** What each file in bench/suites exports as `run`. */
export type Suite = (context: BenchContext) => Promise<readonly Figure[]>;
