/**
 * `value |> f` is `f(value)`. A step with `%` in it, as in `value |> f(%, 1)`, is evaluated after
 * `value`, with `%` for it. It binds more loosely than `||` and `??`, and more tightly than `? :`.
 */
export operator (|>) 3 left { $value, $step } => #{ $step($value) }
  with % as $topic => #{ (do { const $topic = $value; $step }) }
