// A use that awaits or yields, in TypeScript.
//
// Arms get the type that an operand's place expects only if they are in a function, and a `do` that
// suspends gets none. So such a use is written twice, as statements and as a function that suspends
// in its stead. `placed`, in match.sjs, sees where it stands and picks one.
'use strict';

const { joined } = require('../shared/quote.js');
const { Type, childrenOf, is, isPath, unwrapped } = require('../shared/tokens.js');
const { detach, flowOf, shieldYields } = require('./function-level.js');
const { writeUse } = require('./write.js');

/** @import { Syntax, Tokens } from '../../macro-api.js' */
/** @import { Flow } from './function-level.js' */
/** @import { Arm, Use } from './types.js' */

const LITERALS = [Type.Boolean, Type.Number, Type.String];
/** What follows one may be the value. */
const CHOOSERS = ['?', ':', '&&', '||', '??', ','];

/**
 * Whether a variable that carries it would have another type than a function that returns it.
 * @param {Syntax[]} code
 * @returns {boolean}
 */
function hasLooseType(code) {
  return code.some((syntax, at) => {
    if (at > 0 && !CHOOSERS.some((sign) => is(code[at - 1], sign))) return false;
    if (is(syntax, '()')) return hasLooseType(syntax.token.inner);
    return is(syntax, '[]') || is(syntax, '{}') || LITERALS.includes(syntax.token.type);
  });
}

/**
 * The arm with its macros expanded, so that reading its tree does not expand them a second time.
 * @param {Use} use
 * @param {Arm} arm
 * @returns {Arm}
 */
function expanded({ api: { localExpand }, code }, arm) {
  const { guard, result } = arm;
  return {
    ...arm,
    guard: guard && localExpand(guard)[0],
    // A block is expanded with its `do`, and only a template's is an operand.
    result: is(result[0], 'do')
      ? localExpand(code`(${result})`)[0].token.inner
      : result.toSpliced(-1, 1, ...localExpand(result.slice(-1))),
  };
}

/**
 * Whether it has a `break` that no `match` wrote, which may pass the `switch` of one.
 * @param {Syntax[]} code
 * @param {Syntax} here
 * @returns {boolean}
 */
function hasForeignBreak(code, here) {
  return code.some((syntax, at) => {
    if (is(syntax, 'break')) return syntax.token.range?.[0] !== here.token.range?.[0];
    return !is(code[at - 1], '=>') && hasForeignBreak(childrenOf(syntax) ?? [], here);
  });
}

/**
 * Whether it is an expression in the function around the use.
 * @param {Use} use
 * @param {Tokens} expression
 */
function parses({ api }, expression) {
  try {
    return Boolean(api.toAst(expression));
  } catch {
    return false;
  }
}

/** The function for one use. */
class Enclosure {
  #use;
  /** @type {Map<Syntax, Tokens>} The argument for each parameter. */
  #arguments = new Map();
  /** @type {Tokens[]} */
  #proofs = [];

  /** @param {Use} use */
  constructor(use) {
    this.#use = use;
  }

  /**
   * @param {Tokens} value
   * @param {string} word
   */
  #parameter(value, word = `value${this.#arguments.size || ''}`) {
    const name = this.#use.api.makeIdent(word, null);
    this.#arguments.set(name, value);
    return name;
  }

  /**
   * What stands for a part of the subject inside. A checker is to narrow a path there, so that stays,
   * after a proof of all that was known of it outside.
   * @param {Syntax[]} value
   */
  #pass(value) {
    const { code, checker } = this.#use;
    const written = unwrapped(value);
    const path = is(written[0], 'typeof') ? unwrapped(written.slice(1)) : written;
    if (!checker || !isPath(path)) return [this.#parameter(value)];
    for (let length = is(path[0], 'this') ? 2 : 1; length <= path.length; length++) {
      const start = path.slice(0, length);
      if (isPath(start))
        this.#proofs.push(code`if (!${checker}.is(${start}, ${this.#parameter(start)})) throw 0;`);
    }
    return value;
  }

  /**
   * The subject's parts are the arguments.
   * @param {Arm[]} arms
   */
  #body(arms) {
    const choice = writeUse({ ...this.#use, arms }, (value) => this.#pass(value));
    return this.#use.code`{ ${this.#proofs} ${choice}; }`;
  }

  /**
   * @param {Syntax[]} body
   * @returns {Syntax[]} With parameters for `this` and `arguments`.
   */
  #detached(body) {
    const { api, code } = this.#use;
    /** @type {Record<string, Syntax>} */
    const names = {};
    const tree = api.toAst(code`(do ${body})`);
    detach(tree, (word) => {
      const [value, name] = word === 'this' ? [code`this`, 'self'] : [code`arguments`, 'args'];
      return api.toAst((names[word] ??= this.#parameter(value, name)));
    });
    shieldYields(tree);
    return code`{ ${api.localExpand(tree)}; }`;
  }

  /** @param {Flow} flow That of the arms. */
  call({ awaits, yields, delegates }) {
    const { code, arms } = this.#use;
    // An async function would wait for a result that is a promise, so results travel in a box.
    /** @param {Syntax[]} result */
    const returned = (result) => {
      if (is(result[0], 'throw')) return result;
      return awaits || yields ? code`return [${result}]` : code`return (${result})`;
    };
    let body = this.#body(arms.map((arm) => ({ ...arm, result: returned(arm.result) })));
    if (yields) body = this.#detached(body);

    const names = joined([...this.#arguments.keys()], code`,`);
    const values = joined([...this.#arguments.values()], code`,`);
    if (!awaits && !yields) return code`((${names}) => ${body})(${values})`;
    if (!yields) return code`unbox(await (async (${names}) => ${body})(${values}))`;
    // `yield*` takes an async iterable only in an async generator.
    const prefix = awaits || (delegates && parses(this.#use, code`await 0`)) ? code`async` : [];
    return code`unbox(yield* (${prefix} function* (${names}) ${body})(${values}))`;
  }
}

/**
 * @param {Use} written
 * @param {boolean} subjectSuspends
 */
function writeSuspending(written, subjectSuspends) {
  const use = { ...written, arms: written.arms.map((arm) => expanded(written, arm)) };
  const { api, code, here, arms } = use;
  const statements = writeUse(use);
  const armsAlone = writeUse(use, () => code`0`);
  const flow = flowOf(api.toAst(armsAlone));
  const isBound = flow.isBound || (flow.breaks && hasForeignBreak(armsAlone, here));
  if (isBound || !(flow.awaits || flow.yields || subjectSuspends)) return statements;

  const call = code`{ ${new Enclosure(use).call(flow)} }`;
  const plain = code`{ ${statements} }`;
  // In an async generator, a variable carries even the value of a `return`.
  const returned = parses(use, code`await (yield 0)`) ? call : plain;
  const inferred = arms.some(({ result }) => hasLooseType(result)) ? call : plain;
  return code`placed ${plain} ${returned} ${inferred} ${call}`;
}

module.exports = { writeSuspending };
