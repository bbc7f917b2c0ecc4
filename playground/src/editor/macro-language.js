// Colours source that has macros. No JavaScript grammar can parse it, so this goes token by token.

import { StreamLanguage } from '@codemirror/language';
import { tags } from '@lezer/highlight';

/**
 * @typedef {object} State
 * @property {string[]} open The delimiters that are open, with `/*` and the backtick.
 * @property {boolean} afterOperand Whether `/` divides here.
 */

const KEYWORD = new RegExp(
  `^(${`abstract as async await break case catch class const continue debugger declare default delete do else enum export extends
  finally for from function if implements import in instanceof interface keyof let new of private protected public readonly return
  satisfies static super switch this throw try type typeof var void while yield`
    .split(/\s+/)
    .join('|')})$`,
);
const DEFINITION =
  /^(macro(class)?|operator|syntax(rec)?|letstx|literalset|conventions|rule|case(?=\s*(\{|infix))|infix|where|with)\b(?!\s*[.,;:)=])/;

/** @type {(stream: import('@codemirror/language').StringStream, state: State) => string | null} */
function insideText(stream, { open }) {
  if (open.at(-1) === '/*') {
    if (stream.match(/^.*?\*\//)) open.pop();
    else stream.skipToEnd();
    return 'comment';
  }
  stream.match(/^(\\.?|\$(?!\{)|[^\\`$])*/);
  if (stream.eat('`')) open.pop();
  else if (stream.match('${')) open.push('${');
  return 'string';
}

/** @type {typeof insideText} */
function insideCode(stream, { open, afterOperand }) {
  const before = stream.string.slice(Math.max(0, stream.pos - 1), stream.pos);
  if (stream.match(/^\/\/.*/)) return 'comment';
  if (stream.match(/^(\/\*|#?`|#\{|[([{])/)) {
    const opener = stream.current();
    open.push(opener);
    if (opener === '/*') return 'comment';
    if (opener === '`') return 'string';
    return opener.startsWith('#') ? 'definition' : 'punctuation';
  }
  if (stream.match(/^[)\]}]/)) {
    const opener = open.pop();
    if (opener === '${') return 'string';
    return opener === '#{' ? 'definition' : 'punctuation';
  }
  if (stream.match(/^("(\\.|[^"\\])*"|'(\\.|[^'\\])*')/)) return 'string';
  if (
    !afterOperand &&
    before !== '<' &&
    stream.match(/^\/(?!>)(\\.|\[(\\.|[^\]\\])*\]|[^/\\[])+\/[a-z]*/)
  )
    return 'string';
  if (stream.match(/^(\.?\d[\w.]*|(true|false|null|undefined)\b)/)) return 'number';
  if (stream.match(/^\$[\w$]*/)) return 'pattern';
  if (stream.match(/^:\w+/, false) && /\$[\w$]*$/.test(stream.string.slice(0, stream.pos)))
    return stream.match(/^:\w+/) ? 'typeName' : null;
  if (before !== '.' && stream.match(DEFINITION)) return 'definition';
  if (stream.match(/^[\p{ID_Start}_][\p{ID_Continue}$]*/u))
    return before !== '.' && KEYWORD.test(stream.current()) ? 'keyword' : 'variableName';
  stream.next();
  return 'punctuation';
}

/** @type {import('@codemirror/language').StreamParser<State>} */
const parser = {
  startState: () => ({ open: [], afterOperand: false }),
  copyState: (state) => ({ ...state, open: [...state.open] }),
  token(stream, state) {
    const innermost = state.open.at(-1);
    if (innermost === '/*' || innermost === '`') return insideText(stream, state);
    if (stream.eatSpace()) return null;
    if (innermost === '#`' && stream.eat('`')) return state.open.pop() ? 'definition' : null;
    const style = insideCode(stream, state);
    state.afterOperand = style !== 'keyword' && /[\w$)\]"'`]$/.test(stream.current());
    return style;
  },
  tokenTable: { definition: tags.macroName, pattern: tags.special(tags.variableName) },
  languageData: { commentTokens: { line: '//' } },
};

export const macroLanguage = StreamLanguage.define(parser);
