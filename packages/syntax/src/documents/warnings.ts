/** Why a part of a document is left out, or may be read otherwise than TeX reads it. The package `report` has the words. */
export type DocumentWarning =
  | { readonly code: "missing-file" | "excluded-file"; readonly name: string }
  /** A block of Markdown that looks like mathematics. `info` follows its fence, and an indented block has none. */
  | { readonly code: "mathematics-in-code"; readonly info?: string }
  /** `cause` is the message of whoever opens the files. */
  | { readonly code: "refused-file"; readonly name: string; readonly cause: string }
  | { readonly code: "unfollowed-file"; readonly command: string; readonly name: string }
  | { readonly code: "missing-tag"; readonly name: string; readonly tag: string }
  | { readonly code: "undecided-condition"; readonly command: string }
  | { readonly code: "unclosed"; readonly opener: string; readonly closer: string }
  | { readonly code: "unknown-environment"; readonly name: string }
  | { readonly code: "unknown-display"; readonly command: string }
  /** A `ReadError` outside any display. */
  | { readonly code: "unreadable"; readonly message: string };
