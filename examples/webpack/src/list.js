"lang sweet.js";

export macro list {
  rule { [$result:expr for $item:ident of $items:expr if $test:expr] } => {
    Array.from($items).filter(($item) => $test).map(($item) => $result)
  }
  rule { [$result:expr for $item:ident of $items:expr] } => {
    Array.from($items, ($item) => $result)
  }
}
