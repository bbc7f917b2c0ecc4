/** `is<Type>(value)` is a type guard, made from the declarations of the type. */
let is = macro {
  case { _ <$type:type>($value:expr $:optional(,)) } => {
    const typed = require("./shared/dialect.js").isTypeScript(useFile());
    const refuse = (problem) => throwSyntaxError("is", problem, #{ $type });
    const type = require("./is/read.js").readType(toAst(#{ $type }), { declarationOf, locationOf }, refuse);
    const source = require("./is/write.js").writeChecker(type, typed);
    const checker = lift(readSyntax(source, null), source);
    return typed ? #{ ${ checker }<$type>($value) } : #{ ${ checker }($value) };
  }
  // Where nothing imports the name, any other form means a global.
  case { $name } where (!declarationOf(#{ $name }, { follow: false })) else "write `is<Type>(value)`" => {
    return #{ is };
  }
}
export { is };
