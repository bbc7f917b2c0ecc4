import { stringify } from "sweet-rs/macros";

// One declaration gives a union type and its constructors.
macro union {
  rule {
    $name:ident { $($tag:ident ($($field:ident : $kind:type) (,) ...)) (,) ... }
  } => {
    type $name = $(| { tag: stringify($tag), $($field: $kind) (,) ... }) ...;
    $(const $tag = ($($field: $kind) (,) ...): $name =>
      ({ tag: stringify($tag), $field (,) ... });) ...
  }
}

union Shape {
  Circle(radius: number),
  Box(width: number, height: number)
}

const shapes: Shape[] = [Circle(1), Box(2, 3)];
console.log(shapes);
