'lang sweet.js';

// t`Hello, ${name}` looks up "Hello, {name}", and adds that to the metadata `messages`.
export macro t {
  case { _ $text:template } => {
    const { quasis, expressions } = toAst(#{ $text });
    let message = quasis[0].value.cooked;
    const values = new Map();
    expressions.forEach((value: any, index: number) => {
      if (value.type !== 'Identifier') warn('a name would tell translators what this is', value);
      const key = value.name ?? String(index);
      message += `{${key}}${quasis[index + 1].value.cooked}`;
      values.set(key, #{ ${ key }: ${ value }, });
    });
    addMetadata('messages', { message, line: useLocation().line });
    return #{ ${ addImport('example-kit/translate', 'translate') }(${ message }, { ${ [...values.values()] } }) };
  }
}
