// `includeText("path")` is the text of that file, as a string.

export macro includeText {
  case { _ ($:describe("a path in quotes", $path:str)) } => {
    const path = unwrapSyntax(#{ $path });
    try {
      return #{ ${ readFile(path) } };
    } catch (error) {
      throwSyntaxError("includeText", `cannot read ${path}: ${error.message}`, #{ $path });
    }
  }
}
