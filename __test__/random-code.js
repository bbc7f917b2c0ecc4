// Seeded programs in which every operand has parentheses, so that each tree can be written.
'use strict';

const words = (text) => text.trim().split(/\s*¦\s*/);

/** `E` is an expression, `A` a target of assignment, `T` a type and `S` a statement. */
const JAVASCRIPT = {
  E: words(`E + E ¦ E - E ¦ E * E ¦ E / E ¦ E ** E ¦ E < E ¦ E > E ¦ E >> E ¦ E in E ¦ E == E ¦ E & E ¦ E | E
    ¦ E && E ¦ E || E ¦ E ?? E ¦ E, E ¦ E ? E : E ¦ A = E ¦ A ||= E ¦ A++ ¦ --A ¦ -E ¦ +E ¦ !E ¦ typeof E
    ¦ E.p ¦ E[E] ¦ E?.p ¦ E?.p.q ¦ E?.[E] ¦ E?.(E) ¦ E() ¦ E(E, E) ¦ new E ¦ new E(E) ¦ E\`t\` ¦ \`t\${E}\`
    ¦ import(E) ¦ await E ¦ yield E ¦ yield ¦ yield* E ¦ [E, ...E] ¦ { p: E, [E]: 1 } ¦ { a } = E ¦ [A = E] = E
    ¦ async () => a ¦ () => ({}).p ¦ async () => F ¦ async (a = 1) => F ¦ function () {} ¦ class {} ¦ class extends E {}
    ¦ async function* () { S } ¦ class { @E m() {} }`),
  A: words('a ¦ async ¦ E.p ¦ E[E]'),
  S: words(`E; ¦ E; ¦ E; ¦ return E; ¦ var v = E; ¦ if (E) S ¦ if (E) { S } else S ¦ for (E; ; ) S ¦ for (var v = E; ; ) S
    ¦ for (A of E) S ¦ for (A in E) S ¦ for await (A of E) S ¦ do S while (E); ¦ switch (E) { case E: S }`),
  leaves: { E: words('a ¦ b ¦ 1 ¦ "s" ¦ /r/ ¦ this ¦ async ¦ {} ¦ let'), A: ['a', 'let'], S: [';', 'f();'] },
};

const TYPESCRIPT = {
  E: [...JAVASCRIPT.E, ...words('E as T ¦ E as T ¦ E satisfies T ¦ <T>E ¦ E! ¦ E?.p! ¦ E<T> ¦ E<T>(E) ¦ new E<T>(E) ¦ E as const ¦ async (): T => F')],
  A: [...JAVASCRIPT.A, ...words('a as T ¦ a! ¦ <T>a')],
  S: [...JAVASCRIPT.S, '{ type X = T; }', '{ type X = T; }'],
  T: words(`T | T ¦ T & T ¦ T[] ¦ T[T] ¦ keyof T ¦ readonly T[] ¦ () => T ¦ new () => T ¦ T extends T ? T : T ¦ [T?, ...T]
    ¦ T extends (infer U extends T) ? T : T ¦ T extends (infer U)[] ? T : T ¦ N<T> ¦ { [K in T as T]: T } ¦ (a) => a is T`),
  leaves: { E: words('a ¦ b ¦ 1 ¦ "s" ¦ /r/ ¦ this ¦ async ¦ {} ¦ type'), A: ['a'], S: [';', 'f();'], T: words('N ¦ typeof a ¦ -1 ¦ {} ¦ this') },
};

/** Gives a function that gives the next statement, for the body of an async generator. */
function randomStatements(seed, withTypes) {
  const grammar = withTypes ? TYPESCRIPT : JAVASCRIPT;
  const below = (count) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * count);

  /** `F` is an expression that cannot yield. */
  function make(symbol, depth, mayYield) {
    if (symbol === 'F') return make('E', depth, false);
    const forms = depth === 0 ? grammar.leaves[symbol] : grammar[symbol].filter((form) => mayYield || !form.includes('yield'));
    const text = forms[below(forms.length)].replace(/\b[EAFTS]\b/g, (part) => make(part, below(3) ? depth - 1 : below(depth), mayYield));
    return symbol === 'S' ? text : `(${text})`;
  }
  return () => make('S', 4, true);
}

module.exports = { randomStatements };
