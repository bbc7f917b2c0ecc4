// A case runs JavaScript while compiling. This one takes
// an expression apart and builds its derivative.
macro derivative {
  case { _ ($x:ident => $body:expr) } => {
    function derive(node) {
      if (node.type === "Literal") return #{ 0 };
      if (node.type === "Identifier") {
        return node.name === unwrapSyntax(#{ $x }) ? #{ 1 } : #{ 0 };
      }
      const { operator, left, right } = node;
      if (operator === "+") {
        return #{ (${ derive(left) } + ${ derive(right) }) };
      }
      if (operator === "*") {
        return #{ (${ derive(left) } * ${ right }
          + ${ left } * ${ derive(right) }) };
      }
      throwSyntaxError("derivative", "only + and *", #{ $body });
    }
    return #{ ($x => ${ derive(toAst(#{ $body })) }) };
  }
}

const slope = derivative(x => x * x + 3 * x);
console.log([0, 1, 2].map(slope));
