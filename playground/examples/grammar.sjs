import { grammar } from "sweet-rs/macros";

// Each rule becomes a class with a parser, while compiling.
const query = grammar {
  pairs: /(first:pair@) (others:(& pair@)*)/,
  pair: /(key:word@) = (value:word@)/,
  word: /(?:[a-z0-9]+)/,
};

const tree = query.pairs.parse("fruit=plum&count=3");
console.log(`${tree.first().key()} is ${tree.first().value()}`);

const changed = tree.map((node) =>
  node instanceof query.word && String(node) === "plum" && query.word.parse("fig"));
console.log(String(changed));
