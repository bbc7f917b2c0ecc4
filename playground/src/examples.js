import bundled from '../examples/bundled.sjs?raw';
import earlyReturn from '../examples/early-return.sjs?raw';
import grammar from '../examples/grammar.sjs?raw';
import guards from '../examples/guards.sjs?raw';
import hygiene from '../examples/hygiene.sjs?raw';
import jsx from '../examples/jsx.sjs?raw';
import match from '../examples/match.sjs?raw';
import operators from '../examples/operators.sjs?raw';
import patterns from '../examples/patterns.sjs?raw';
import procedural from '../examples/procedural.sjs?raw';
import types from '../examples/types.sjs?raw';
import warnings from '../examples/warnings.sjs?raw';

/** @type {import('./types.js').Example[]} */
export const EXAMPLES = [
  { key: 'hygiene', title: 'Rules and hygiene', language: 'js', source: hygiene },
  { key: 'operators', title: 'Recursion and operators', language: 'js', source: operators },
  { key: 'patterns', title: 'Patterns that explain errors', language: 'js', source: patterns },
  { key: 'procedural', title: 'Code as data', language: 'js', source: procedural },
  { key: 'bundled', title: 'match, |> and assert', language: 'js', source: bundled },
  { key: 'match', title: 'The patterns of match', language: 'js', source: match },
  { key: 'early-return', title: 'do and attempt', language: 'js', source: earlyReturn },
  { key: 'guards', title: 'Type guards with is', language: 'ts', source: guards },
  { key: 'warnings', title: 'Warnings', language: 'js', source: warnings },
  { key: 'grammar', title: 'A grammar', language: 'js', source: grammar },
  { key: 'types', title: 'Tagged unions', language: 'ts', source: types },
  { key: 'jsx', title: 'Control flow in JSX', language: 'tsx', source: jsx },
];
