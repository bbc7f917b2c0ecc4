macroclass anonymous {
  pattern { rule { ($:anonymous) } }
  pattern { rule { $:or($:optional(async) function | class) _ ... } }
  pattern { rule { $($:not(=>) _) ... => _ ... } }
}

// Keeps a function or class from taking the name of the constant that holds it.
macro nameless {
  rule { ($:and($value & $:anonymous)) } => { (void 0, $value) }
  rule { ($value) } => { $value }
}

/**
 * `value |> f` is `f(value)`. A step with `%` in it, as in `value |> f(%, 1)`, is evaluated after
 * `value`, with `%` for it. It binds more loosely than `||` and `??`, and more tightly than `? :`.
 */
export operator (|>) 3 left { $value, $step } => #{ $step($value) }
  with % as $topic => #{ (do { const $topic = nameless($value); $step }) }
