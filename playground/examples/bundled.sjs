import { assert, comptime, match, (|>) } from "sweet-rs/macros";

const area = (shape) => match (shape) {
  { kind: "circle", radius } => Math.PI * radius ** 2,
  [width, height] => width * height,
  _ => 0,
};

console.log({ kind: "circle", radius: 2 } |> area |> Math.round);

// Computed while compiling.
const squares = comptime([1, 2, 3, 4].map((n) => n * n));

try {
  assert(area([2, 3]) === squares[1]);
} catch (error) {
  console.log(error.message);
}
