import bundled from '../examples/bundled.sjs?raw';
import grammar from '../examples/grammar.sjs?raw';
import hygiene from '../examples/hygiene.sjs?raw';
import jsx from '../examples/jsx.sjs?raw';
import operators from '../examples/operators.sjs?raw';
import patterns from '../examples/patterns.sjs?raw';
import procedural from '../examples/procedural.sjs?raw';
import types from '../examples/types.sjs?raw';

/** @type {import('./types.js').Example[]} */
export const EXAMPLES = [
  { key: 'hygiene', title: 'Rules and hygiene', language: 'js', source: hygiene },
  { key: 'operators', title: 'Recursion and operators', language: 'js', source: operators },
  { key: 'patterns', title: 'Patterns that explain errors', language: 'js', source: patterns },
  { key: 'procedural', title: 'Code as data', language: 'js', source: procedural },
  { key: 'bundled', title: 'match, |> and assert', language: 'js', source: bundled },
  { key: 'grammar', title: 'A grammar', language: 'js', source: grammar },
  { key: 'types', title: 'Tagged unions', language: 'ts', source: types },
  { key: 'jsx', title: 'Control flow in JSX', language: 'tsx', source: jsx },
];
