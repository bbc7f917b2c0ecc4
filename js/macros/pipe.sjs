// `value |> f` is `f(value)`. It binds more loosely than `||` and `??`, and more tightly than `? :`.

export operator (|>) 3 left { $value, $f } => #{ $f($value) }
