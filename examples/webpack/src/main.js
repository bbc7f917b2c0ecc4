import { show } from 'example-macros';
import { list } from './list.js';

show(list [n * n for n of [1, 2, 3, 4, 5] if n % 2 === 1]);
