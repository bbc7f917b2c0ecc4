// The patterns of `match`: the classes that read them, and the macro that turns one into code.

macroclass constant {
  describe "a constant";
  rule { $:or($:lit | $:template | undefined | NaN) }
  rule { $:optional(-) $:or($:num | Infinity) }
  rule { $:ident . $:ident $(. $:ident) ... }
}

export macroclass variable {
  describe "a name";
  rule { $:not($:constant) $:ident }
}

// `$access` reads the field from an object, and `$name` is its key as a string.
macroclass field {
  describe "a field";
  transparent;
  rule { $key:or($:str | $:num) : $part:pattern } with $access = #{ [$key] }, $name = #{ $key }
  rule { $key:or($:ident | $:keyword | true | false | null) : $part:pattern } with $access = #{ .$key }, $name = #{ ${ unwrapSyntax(#{ $key }) } }
  rule { $:and($key:ident & $part) } with $access = #{ .$key }, $name = #{ ${ unwrapSyntax(#{ $key }) } }
}

export macroclass pattern {
  describe "a pattern";
  transparent;
  rule { $:constant $($[|] $:constant) ... }
  rule { $:variable }
  rule { [$:pattern (,) ...] }
  rule { [$($:pattern ,) ... $[...] $:optional($:variable)] }
  rule { { $:field (,) ... } }
  rule { { $($:field ,) ... $[...] $:variable } }
}

macro equals {
  rule { ($value, $:and($:ident & NaN)) } => { Number.isNaN($value) }
  rule { ($value, $constant:expr) } => { $value === $constant }
}

// `attempt [(value, pattern) ...] [tests] [declarations] { body }` runs the body if each value fits
// its pattern. Each step takes one pair off the list, adds to the tests and the declarations, and
// puts the pairs for the pattern's parts in its place.
export macro attempt {
  rule { [] [] [$declaration ...] { $body ... } } => {
    { $declaration ... $body ... }
  }
  rule { [] [&& $test ...] [$declaration ...] { $body ... } } => {
    if ($test ...) { $declaration ... $body ... }
  }

  rule { [($value:expr, $:and($:ident & $[_])) $next ...] } => { attempt [$next ...] }

  case { _ [($value:expr, $name:variable) $next ...] $tests [_ ... const $name = _ ...] } => {
    throwSyntaxError("match", `\`${unwrapSyntax(#{ $name })}\` is bound twice in one pattern`, #{ $name });
  }

  rule { [($value:expr, $name:variable) $next ...] $tests [$declaration ...] } => {
    attempt [$next ...] $tests [$declaration ... const $name = $value;]
  }

  rule { [($value:expr, $only:constant) $next ...] [$test ...] } => {
    attempt [$next ...] [$test ... && equals($value, $only)]
  }

  rule { [($value:expr, $first:constant $($[|] $other:constant) ...) $next ...] [$test ...] } => {
    attempt [$next ...] [$test ... && (equals($value, $first) $(|| equals($value, $other)) ...)]
  }

  case { _ [($value:expr, [$item:pattern (,) ... $:optional($:optional(,) $dots:($[...]) $:optional($rest:variable))]) $next ...] [$test ...] } => {
    const items = #{ $(($item)) ... };
    letstx $index ... = items.map((_, index) => makeValue(index, #{ here }));
    letstx $count = [makeValue(items.length, #{ here })];
    letstx $compare = #{ $:or($dots | ) }.length > 0 ? #{ >= } : #{ === };
    return #{
      attempt [$(($value[$index], $item)) ... $:or(($value.slice($count), $rest) | ) $next ...]
        [$test ... && Array.isArray($value) && $value.length $compare $count]
    };
  }

  case { _ [($value:expr, { $field:field (,) ... $:optional($:optional(,) $[...] $rest:variable) }) $next ...] [$test ...] [$declaration ...] } => {
    letstx $unused ... = #{ $field$key ... }.map((_, index) => makeIdent(`_${index}`, #{ here }));
    letstx $takeOthers = #{ $:or($rest | ) }.length > 0 ? #{ const { $($field$key: $unused,) ... $[...]others } = $value; } : [];
    return #{
      attempt [$(($value $field$access, $field$part)) ... $:or((others, $rest) | ) $next ...]
        [$test ... && typeof $value === "object" && $value !== null $(&& $field$name in $value) ...]
        [$declaration ... $takeOthers]
    };
  }
}
