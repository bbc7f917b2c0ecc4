import { memo, show, unless } from 'example-macros';
import { (|>) } from './pipe.sjs';

memo function fibonacci(n) {
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

unless (show(fibonacci(70)) % 2 === 0) {
  'that is odd' |> console.log;
}
