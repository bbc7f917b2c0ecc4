/** `dbg(expression)` is its value, after `console.error` of the place, the source and the value. */
let dbg = macro {
  case { _ ($value:expr $:optional(,)) } => {
    const { file, line } = useLocation();
    const label = `[${file?.split(/[\\/]/).pop() ?? "input"}:${line}] ${sourceText(#{ $value })} =`;
    const typed = require("./shared/dialect.js").isTypeScript(useFile());
    const log = lift(readSyntax(`${typed ? "<Value,>(label: string, value: Value)" : "(label, value)"} => {
      // @ts-ignore
      console.error("%s", label, value);
      return value;
    }`, null), "dbg");
    return #{ ${ log }(${ label }, $value) };
  }
  // Where nothing imports the name, any other form means a global.
  case { $name } where (!declarationOf(#{ $name }, { follow: false })) else "write `dbg(expression)`" => {
    return #{ dbg };
  }
}
export { dbg };
