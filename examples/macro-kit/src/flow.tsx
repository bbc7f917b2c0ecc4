'lang sweet.js';

import { attribute } from './elements.js' for syntax;

// <If test={user}>...</If> evaluates its children only if the test holds, and narrows types in them.
export macro If {
  case jsx { $element } => {
    const element = toAst(#{ $element });
    return #{ (${ attribute(element, 'test') } ? <>{${ element.children }}</> : null) };
  }
}

// <For each={user} of={users} key={user.id}>...</For> declares `user` for its key and its children.
export macro For {
  case jsx { $element } => {
    const element = toAst(#{ $element });
    const [item, items, key] = ['each', 'of', 'key'].map((name) => attribute(element, name));
    const Row = addImport('react', 'Fragment');
    return #{ Array.from(${ items }, (${ item }) => <${ Row } key={${ key }}>{${ element.children }}</${ Row }>) };
  }
}
