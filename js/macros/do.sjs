// `do { statements }` is an expression wherever a template wrote the `do`. A loop stays a loop.
// Each rule takes all of its form, so that a formatter knows where that ends.

let do = macro {
  rule { $body:block while $test } => { do $body while $test }
  rule { $body:block } => { do $body }
  rule { $body:stmt while $test } => { do $body while $test }
  rule {} => { do }
}
export { do };
