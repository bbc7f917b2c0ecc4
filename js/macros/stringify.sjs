// `stringify(tokens)` is their text, as a string.

export macro stringify {
  case { _ ($token ...) } => {
    return #{ ${ sourceText(#{ $token ... }) } };
  }
}
