// JSON as a grammar. The tree keeps every space, so `String(tree)` is the text that was parsed.
import { grammar } from "sweet-rs/macros";

export const json = grammar {
  document: /space@ (value:value@) space@ $/,
  value: /string@ | number@ | object@ | array@ | constant@/,
  object: /\{ space@ (members:member@*) \}/,
  member: /(key:string@) space@ \: space@ (value:value@) space@ (?:, space@ (?=") | (?=\}))/,
  array: /\[ space@ (elements:element@*) \]/,
  element: /(value:value@) space@ (?:, space@ (?!\]) | (?=\]))/,
  string: /(?:" ([^"\\\x00-\x1f]+ | \\ (["\\\/bfnrt] | u [\da-fA-F]{4}))* ")/,
  number: /(?:-? (0 | [1-9] \d*) (\. \d+)? ([eE] [+-]? \d+)?)/,
  constant: /true | false | null/,
  space: /(?:[ \t\n\r]*)/,
};
