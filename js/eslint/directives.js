// Comments such as `eslint-disable-next-line`, which cover what they cover in the source.
//
// A macro may move, repeat or drop a comment, and put the code of one line on many. So these
// comments are defused in the expansion, and applied here to messages that are back in the source.
//
// A processor is not told the linter's options. To learn them, the expansion ends in probes:
// comments that disable a rule on an empty line. What ESLint says of those tells whether it heeds
// comments, whether it knows each rule, and whether and how it reports an unused one.
'use strict';

const path = require('node:path');
const { read } = require('../index.js');
const { Lines } = require('./lines.js');

/** @import { Span } from '../analysis/types.js' */
/** @typedef {import('eslint').Linter.LintMessage} Message */

/**
 * One for each rule that a comment names. Without a `rule` it is for all.
 * @typedef {{ kind: string, rule?: string, comment: Span, justification: string }} Directive
 */

const DIRECTIVE =
  /^(?:\/\*\s*eslint-(disable|enable)|\/[/*]\s*eslint-(disable(?:-next)?-line))(?=\s|\*\/|$)/;
const DEFUSED = 'esl1nt-';
const UNKNOWN_RULE = 'sweet-rs/no-such-rule';

/**
 * @param {string} text
 * @param {string} filename
 */
function directiveComments(text, filename) {
  if (!text.includes('eslint-')) return [];
  return read(text, { filename }).comments.filter((comment) => DIRECTIVE.test(comment.text));
}

/**
 * @param {Span & { text: string }} comment
 * @returns {Directive[]}
 */
function directivesIn(comment) {
  const [head, ofBlock, ofLine] = /** @type {RegExpExecArray} */ (DIRECTIVE.exec(comment.text));
  const rest = comment.text.slice(head.length, head.startsWith('/*') ? -2 : undefined);
  const [list, justification = ''] = rest.split(/\s-{2,}\s([^]*)/);
  const rules = list.split(',').map((rule) => rule.trim().replace(/^(['"])(.*)\1$/, '$2'));
  const named = [...new Set(rules.filter(Boolean))];
  const shared = { kind: ofBlock ?? ofLine, comment, justification: justification.trim() };
  return named.length > 0 ? named.map((rule) => ({ ...shared, rule })) : [shared];
}

class Directives {
  #lines;
  #all;
  #firstProbeLine;

  /**
   * @param {Lines} lines The source.
   * @param {import('../analysis/types.js').Analysis} analysis
   * @param {string} filename
   */
  constructor(lines, { code, definitions }, filename) {
    this.#lines = lines;
    const own = definitions.filter(({ file }) => path.resolve(file) === path.resolve(filename));
    this.#all = directiveComments(lines.text, filename)
      .filter(
        (comment) => !own.some(({ start, end }) => start < comment.start && comment.end < end),
      )
      .flatMap(directivesIn);
    for (const { start, end, text } of directiveComments(code, filename))
      code = code.slice(0, start) + text.replace('eslint-', DEFUSED) + code.slice(end);
    this.#firstProbeLine = new Lines(code).placeAt(code.length).line + 1;
    const probes = [...this.#all, { rule: UNKNOWN_RULE }].map(
      ({ rule = '' }) => `\n// eslint-disable-line ${rule.replace(/\s+/g, ' ')}`,
    );
    /** The expansion for ESLint. */
    this.code = this.#all.length > 0 ? `${code}${probes.join('')}\n` : code;
  }

  /**
   * Whether a span of the source lies in one of these comments, which rules have seen defused.
   * @param {Span} span
   */
  contain({ start, end }) {
    return this.#all.some(({ comment }) => comment.start <= start && end <= comment.end);
  }

  /**
   * @param {Message[]} messages Those in the source.
   * @param {Message[]} raw All that ESLint said of the expansion.
   * @returns {Message[]}
   */
  apply(messages, raw) {
    if (!raw.some(({ ruleId }) => ruleId === UNKNOWN_RULE)) return messages;
    const used = new Set();
    const marked = messages.map((message) => {
      const covering = message.fatal ? [] : this.#covering(message);
      if (covering.length === 0) return message;
      used.add(covering.at(-1));
      const suppressions = covering.map(({ justification }) => ({
        kind: 'directive',
        justification,
      }));
      return { ...message, suppressions };
    });
    const complaints = this.#all.flatMap((directive, index) =>
      raw
        .filter(({ line }) => line === this.#firstProbeLine + index)
        .filter(({ ruleId, message }) =>
          ruleId === null
            ? directive.kind !== 'enable' && !used.has(directive)
            : message.startsWith('Definition for rule'),
        )
        .map(({ ruleId, message, severity, fix }) => ({
          ruleId,
          message,
          severity,
          ...this.#lines.placeOf(directive.comment),
          ...(fix && this.#removal(directive, used)),
        })),
    );
    return [...marked, ...complaints];
  }

  /** @param {Message} message */
  #covering({ ruleId, line, column }) {
    const offset = this.#lines.offsetAt(line, column);
    /** @type {Directive[]} */
    let blocks = [];
    const ofLine = [];
    for (const directive of this.#all) {
      const { kind, rule, comment } = directive;
      if (rule !== undefined && rule !== ruleId) continue;
      if (kind.endsWith('line')) {
        const { line: first, endLine } = this.#lines.placeOf(comment);
        if (line === (kind === 'disable-line' ? first : endLine + 1)) ofLine.push(directive);
      } else if (comment.start <= offset) {
        blocks = kind === 'enable' ? [] : [...blocks, directive];
      }
    }
    return [...blocks, ...ofLine];
  }

  /**
   * A comment goes only if none of its rules is used, and if no line break goes with it.
   * @param {Directive} directive
   * @param {Set<Directive>} used
   * @returns {Pick<Message, 'fix'>}
   */
  #removal({ comment }, used) {
    const { line, endLine } = this.#lines.placeOf(comment);
    if (line !== endLine || [...used].some((other) => other.comment === comment)) return {};
    return { fix: { range: [comment.start, comment.end], text: ' ' } };
  }
}

module.exports = { DEFUSED, Directives };
