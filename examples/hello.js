macro swap {
  rule { ($a:ident, $b:ident) } => { const tmp = $a; $a = $b; $b = tmp; }
}

operator (|>) 1 left { $value, $f } => #{ $f($value) }

// The macro's `tmp` and this one never meet.
let tmp = 'world';
let greeting = 'hello';
swap(tmp, greeting);

`${tmp}, ${greeting}` |> console.log;
