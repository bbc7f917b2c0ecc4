// A macro may use itself. Step through to watch it unroll.
macro list {
  rule { [] } => { null }
  rule { [$head:expr] } => { list [$head,] }
  rule { [$head:expr, $tail:expr (,) ...] } => {
    ({ head: $head, tail: list [$tail (,) ...] })
  }
}

// An operator has a precedence and a direction.
operator upto 10 left { $from, $to } => #{
  Array.from({ length: $to - $from + 1 }, (_, i) => $from + i)
}

console.log(list [1, 2, 3]);
console.log(2 upto 2 * 3);
