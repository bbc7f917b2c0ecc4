// A rule turns one shape of code into another.
macro swap {
  rule { ($a:ident, $b:ident) } => {
    const tmp = $a;
    $a = $b;
    $b = tmp;
  }
}

macro unless {
  rule { ($test:expr) $body:block } => {
    if (!$test) $body
  }
}

// Hygiene keeps this tmp apart from the macro's.
let tmp = 9, limit = 4;

unless (tmp <= limit) {
  swap(tmp, limit)
}

console.log(tmp, limit);
