macro exchange { rule { ($a:expr, $b:expr) } => { let spare = $a; $a = $b; $b = spare; } }
macro until { rule { ($done:expr) { $step ... } } => { while (!$done) { $step ... } } }
macro deferred { rule { ($value:expr) } => { (function (cached) { return () => cached; })($value) } }
macro chain {
  rule { () } => { null }
  rule { ($head $tail ...) } => { link($head, chain ($tail ...)) }
}
macro reversed {
  rule { [] [$done ...] } => { [$done (,) ...] }
  rule { [$next $left ...] [$done ...] } => { reversed [$left ...] [$next $done ...] }
}
macroclass setting { pattern { rule { $name:ident = $initial:expr } } }
macro settings { rule { ($each:setting (;) ...) } => { [$([$each$name, $each$initial]) (,) ...] } }
macro seconds { rule infix { $count:lit | } => { ($count * 1000) } }
macro otherwise { rule infix { $value:expr | $spare:expr } => { pick($value, $spare) } }
operator (%%) 13 left { $a, $b } => #{ remainder($a, $b) }

// Uses
queue.drain(function (spare, jobs) {
  until (jobs.length < 2) { exchange (spare, jobs[0]) }
  return deferred (spare + jobs.length);
});
const list = chain (one 2 three 4);
order = reversed [a b 3 d] [];
configure(settings (width = 80; height = rows * 2; title = "none"));
wait(3 seconds, (limit - 1 otherwise fallback.limit));
slot = index %% size %% 4;
