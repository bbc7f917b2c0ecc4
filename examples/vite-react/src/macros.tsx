'lang sweet.js';

import { Fragment, useState, type FormEvent } from 'react';

// `state count: number = 0` declares `count` and `setCount`.
export macro state {
  case { _ $name:ident : $type:type = $initial:expr } => {
    const name: string = unwrapSyntax(#{ $name });
    const setter = makeIdent(`set${name[0].toUpperCase()}${name.slice(1)}`, #{ $name });
    return #{ const [$name, ${ setter }] = useState<$type>($initial) };
  }
}

// A union of strings, and the list of its members under the same name.
export macro choices {
  rule { $name:ident { $choice:str (,) ... } } => {
    const $name = [$choice (,) ...] as const;
    type $name = (typeof $name)[number];
  }
}

// An element for each item, with its key.
export macro each {
  rule { ($item:ident of $items:expr by $key:expr) => $element:jsx } => {
    $items.map(($item) => <Fragment key={$key}>{$element}</Fragment>)
  }
}

function withoutDefault(action: () => void) {
  return (event: FormEvent) => {
    event.preventDefault();
    action();
  };
}

// A form's handler that keeps the browser on the page.
export macro submit {
  rule { $body:block } => { withoutDefault(() => $body) }
}
