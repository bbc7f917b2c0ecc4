// Users import `unless`, `show` and `memo`. What the templates need comes along by itself.
import { format } from './format.js';

export { memo } from './memo.sjs';

export macro unless {
  rule { ($test:expr) $body:block } => { if (!$test) $body }
}

function report(label, value) {
  console.log(`${label} = ${format(value)}`);
  return value;
}

// Prints an expression's text with its value, and gives the value.
export macro show {
  case { _ ($value:expr) } => {
    return #{ report(${ sourceText(#{ $value }) }, $value) };
  }
}
