import { assert, attempt, dbg, match, (|>) } from "sweet-rs/macros";

macro shout { case { _ $word:ident } => { return [makeValue(unwrapSyntax(#{ $word }).toUpperCase(), null)]; } }
macro sorted {
  case { _ ($name:ident ...) } => {
    letstx $ordered ... = #{ $name ... }.sort((a, b) => (a.token.value < b.token.value ? -1 : 1));
    return #{ [$ordered (,) ...] };
  }
}

// Uses
function reduce(state, action) {
  assert(state.items.length <= capacity(state), "too many");
  return match (action) {
    { type: "add", item } => ({ ...state, items: [...state.items, item] }),
    { type: "move", to: [x, y] } if (x >= 0) => place(state, x, y),
    { type: "clear" | "reset" } => initial,
    _ => state,
  };
}
const load = (path) => {
  const text = attempt read(path);
  return report(text |> parse, match (text.length) { 0 => shout empty, size => dbg(size) });
};
use(shout alpha, shout beta, shout gamma, sorted (pear fig apple));
