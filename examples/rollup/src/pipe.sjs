export operator (|>) 1 left { $value, $f } => #{ $f($value) }
