/** `attempt result` is its `value` if it is `ok`. Otherwise the enclosing function returns it. */
export operator attempt 14 { $result } => #{
  (do { const result = $result; if (!result.ok) return result; result.value })
}
