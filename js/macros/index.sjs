// `sweet-rs/macros`. They use only what any macro may use, and their expansions import nothing.

export { assert, invariant } from "./assert.sjs";
export { attempt } from "./attempt.sjs";
export { comptime } from "./comptime.sjs";
export { dbg } from "./dbg.sjs";
export { do } from "./do.sjs";
export { grammar } from "./grammar.sjs";
export { includeText } from "./include-text.sjs";
export { is } from "./is.sjs";
export { match } from "./match.sjs";
export { (|>) } from "./pipe.sjs";
export { stringify } from "./stringify.sjs";
