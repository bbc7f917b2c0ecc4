// `sweet-rs/macros`. They use only what any macro may use, and their expansions import nothing.

export { assert } from "./assert.sjs";
export { comptime } from "./comptime.sjs";
export { grammar } from "./grammar.sjs";
export { includeText } from "./include-text.sjs";
export { match } from "./match.sjs";
export { (|>) } from "./pipe.sjs";
export { stringify } from "./stringify.sjs";
