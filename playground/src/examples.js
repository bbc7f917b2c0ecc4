import bundled from '../examples/bundled.sjs?raw';
import grammar from '../examples/grammar.sjs?raw';
import hygiene from '../examples/hygiene.sjs?raw';
import jsx from '../examples/jsx.sjs?raw';
import operators from '../examples/operators.sjs?raw';
import patterns from '../examples/patterns.sjs?raw';
import procedural from '../examples/procedural.sjs?raw';
import types from '../examples/types.sjs?raw';

/** @type {(import('./types.js').Program & { title: string })[]} */
export const EXAMPLES = [
  { title: 'Rules and hygiene', language: 'js', source: hygiene },
  { title: 'Recursion and operators', language: 'js', source: operators },
  { title: 'Patterns that explain errors', language: 'js', source: patterns },
  { title: 'Code as data', language: 'js', source: procedural },
  { title: 'match, |> and assert', language: 'js', source: bundled },
  { title: 'A grammar', language: 'js', source: grammar },
  { title: 'Tagged unions', language: 'ts', source: types },
  { title: 'Control flow in JSX', language: 'tsx', source: jsx },
];
