// What the page and its worker say to each other.

export type Job =
  | { readonly kind: "check"; readonly text: string }
  | { readonly kind: "equations"; readonly text: string; readonly set: Settings }
  | { readonly kind: "trajectories"; readonly text: string; readonly set: Settings; readonly width: number };

/** The values of the sliders that were moved. */
export type Settings = Readonly<Record<string, number>>;

/** Where the text stops making sense. */
export interface Hint {
  readonly message: string;
  readonly line?: number;
  readonly column?: number;
  /** The lines from its display up to the next. */
  readonly within?: readonly [first: number, last: number];
}

export interface Slider {
  readonly name: string;
  readonly value: number;
  readonly least: number;
  readonly most: number;
}

export interface Update {
  /** Already escaped. Absent where the last result should stay. */
  readonly html?: string;
  readonly status?: string;
  readonly hints?: readonly Hint[];
  readonly sliders?: readonly Slider[];
}

export interface Request {
  readonly id: number;
  readonly job: Job;
}

/** The first reply to a job is empty, and shows that the worker has taken it up. */
export interface Reply {
  readonly id: number;
  readonly update?: Update;
  readonly done?: boolean;
}
