// Seeded programs of nested scopes, in which the user's code and the templates draw on the same few
// names. A program is a tree: text, arrays, and nodes for all that has to do with names.
'use strict';

const VARIABLES = ['a', 'b', 'c'];
/** Macros that give an expression. A use reads as a call too, so variables may hide them. */
const CALLED = ['m', 'n'];
/** A template uses only those before its own macro, so every expansion ends. `d` defines `m`. */
const MACROS = ['m', 's', 'n', 'd', 't'];

const code = (texts, ...values) => texts.flatMap((text, index) => [text, values[index] ?? '']);
const scope = (kind, body, more) => ({ type: 'scope', kind, body, ...more });
const bind = (kind, name) => ({ type: 'bind', kind, name });
const refer = (name, prefix = '') => ({ type: 'refer', name, prefix });
const spelled = (spelling) => ({ type: 'name', spelling });
const hole = (variable, more) => ({ type: 'hole', variable, ...more });

/** `mode` is `sloppy`, `strict` or `typed`. */
function randomProgram(seed, mode) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const below = (count) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % count;
  };
  const pick = (items) => items[below(items.length)];
  // In TypeScript, a function may repeat another name only in the body of a function.
  const asInModule = { isModule: mode === 'typed' };
  let serial = 0;
  const number = () => String(++serial);
  const value = () => `value(${number()})`;

  // `at` tells what may stand in a place: how many levels, which macros, and which pattern variables.
  const deeper = (at, more) => ({ ...at, depth: at.depth - 1, exports: false, ...more });
  const name = (at) => (at.names.length > 0 && below(3) === 0 ? pick(at.names) : spelled(pick(VARIABLES)));
  const binder = (kind, at) => bind(kind, at.hides && below(5) === 0 ? spelled(pick(CALLED)) : name(at));
  const usable = (at, names) => names.filter((each) => at.macros.includes(each));
  const safely = (at) => code`see(() => ${expression(at)})`;

  function body(at, more) {
    const list = statements(deeper(at, { hides: true }));
    return code`{ ${more?.strict ? '"use strict"; ' : ''}if (enter(${number()})) return;\n${scope('body', list, more)} }`;
  }

  function parameters(at) {
    const parameter = () => binder('parameter', { ...at, hides: true });
    return pick([
      () => '',
      parameter,
      () => code`${parameter()}, ${parameter()} = ${safely(deeper(at))}`,
      () => code`_ = probe.now = () => ${expression(deeper(at))}, ${parameter()} = ${value()}`,
      () => code`{ ${{ type: 'shorthand', of: parameter() }} }`,
    ])();
  }

  const signature = (at) => scope('parameters', code`(${parameters(at)}) ${body(at)}`);
  const block = (at) => code`{\n${scope('block', statements(deeper(at)))}}`;
  const classBody = (at, members = '') =>
    scope('block', code`{ ${members} static { hold(this, ${number()});\n${scope('parameters', scope('body', statements(deeper(at, { hides: true })), asInModule))} } }`, { strict: true });

  function call(macro, at) {
    return { type: 'call', name: spelled(macro), argument: expression(deeper(at)) };
  }

  function expression(at) {
    const forms = [() => refer(name(at)), () => refer(name(at)), () => code`({ ${{ type: 'shorthand', of: refer(name(at)) }} })`];
    forms.push(...at.expressions.flatMap((each) => [() => each, () => each]));
    if (at.depth >= 0) forms.push(...usable(at, CALLED).flatMap((macro) => [() => call(macro, at), () => call(macro, at)]));
    if (at.depth > 0) {
      const own = () => binder('let', { ...at, hides: true });
      forms.push(
        () => code`[${expression(deeper(at))}, ${expression(deeper(at))}]`,
        () => code`(${scope('parameters', code`${binder('parameter', { ...at, hides: true })} => ${expression(deeper(at))}`)})(${value()})`,
        () => pick([
          () => code`(${scope('block', code`function ${own()}${signature(at)}`)})(${value()})`,
          () => code`(${scope('block', code`class ${own()} ${classBody(at)}`)})`,
          () => code`({ method${signature(at)} }).method(${value()})`,
        ])(),
      );
    }
    return { type: 'expression', body: pick(forms)() };
  }

  function use(macro, at) {
    if (CALLED.includes(macro)) return code`probe.now = () => ${call(macro, at)};`;
    if (macro === 'd') return { type: 'use', name: spelled(macro), values: [spelled('m')] };
    // What only an expansion declares hides no macro from the code before it.
    const list = statements(deeper(at, { hides: false }), false);
    return { type: 'use', name: spelled(macro), values: [name(at), expression(deeper(at)), list] };
  }

  function definition(macro, at, named = spelled(macro)) {
    const [self, made, first, second, third] = ['self', 'made', 'n', 'e', 's'].map((stem) => `$${stem}${number()}`);
    const inside = { ...at, depth: Math.min(at.depth, 2), macros: MACROS.slice(0, MACROS.indexOf(macro)), hides: true, inTemplate: true, exports: false };
    const node = { type: 'definition', name: named, self: below(3) === 0 ? self : undefined };
    if (node.self && below(2) === 0) {
      node.made = { variable: made, spelling: pick(VARIABLES) };
      inside.names = [...inside.names, hole(made)];
    }
    if (macro === 'd') {
      const template = [definition('m', deeper(inside), hole(first)), statements(deeper(inside), false)];
      return { ...node, variables: [first], pattern: first, template };
    }
    const matched = below(2) === 0 ? `${second}:expr` : `(${second} ${at.inTemplate ? '' : '...'})`;
    const isRepeated = matched.endsWith('...)');
    inside.expressions = [...at.expressions, hole(second, { isRepeated })];
    const operand = isRepeated ? matched : `${second}:expr`;
    if (CALLED.includes(macro)) {
      const pattern = isRepeated ? `${second} ...` : operand;
      return { ...node, variables: [second], pattern, template: expression(inside) };
    }
    const list = pick(at.inTemplate ? [third] : [third, `{ ${third} ... }`, `{ ${third}:stmt ... }`]);
    inside.names = [...inside.names, hole(first)];
    inside.lists = [...at.lists, hole(third, { isRepeated: list !== third, isBlock: list === third })];
    const pattern = `${first}, ${isRepeated ? operand : `(${operand})`}, ${list}`;
    return { ...node, variables: [first, second, third], pattern, template: [statements(inside), 'enter(0);'] };
  }

  function declaration(at) {
    const kind = pick(['let', 'const', 'var', 'var']);
    const declared = () => binder(kind === 'var' ? 'var' : 'let', at);
    return pick([
      () => code`${kind} ${declared()} = ${value()};`,
      () => code`${kind} ${declared()} = ${value()};`,
      () => code`${kind} ${declared()} = ${safely(at)}, ${declared()} = ${value()};`,
      () => code`${kind} { ${{ type: 'shorthand', of: declared() }} } = ${value()};`,
      () => code`${kind} { key: [${declared()} = ${value()}] } = { key: [] };`,
      () => code`function ${binder('function', at)}() { enter(${number()}); }`,
      // esbuild, which takes out the types, lets nothing repeat the name of these.
      ...(mode === 'typed' ? [] : ['function*', 'async function']).map((keywords) => () => code`${keywords} ${binder('generator', at)}() { enter(${number()}); }`),
    ])();
  }

  function nested(at) {
    const kind = pick(['let', 'var']);
    return pick([
      () => block(at),
      () => code`if (${value()}) ${block(at)} else ${block(at)}`,
      () => code`do ${block(at)} while (0);`,
      () => code`switch (1) { case 1:\n${scope('block', statements(deeper(at)))}}`,
      () => scope('block', code`for (${kind} ${binder(kind, at)} of [${safely(deeper(at))}]) ${block(at)}`),
      () => scope('block', code`for (let ${binder('let', at)} = ${value()}, go = 1; go; go = 0) ${block(at)}`),
      () => code`try { throw ${value()}; } ${scope('caught', code`catch (${binder('caught', at)}) ${block(at)}`)}`,
      () => code`try ${block(at)} finally ${block(at)}`,
      () => scope('block', code`${{ ...bind('label', name(at)), prefix: ':' }}: ${block(at)}`),
      () => code`(class ${classBody(at, code`static #${{ ...bind('let', name(at)), prefix: '#' }};`)});`,
      () => code`class ${binder('let', at)} ${classBody(at)}`,
      () => code`(${scope('parameters', code`(${parameters(at)}) => ${body(at)}`)})(${value()});`,
      () => code`(function () ${scope('parameters', body(at, { strict: true }))})();`,
      () => {
        const declared = name(at);
        return code`function ${bind('function', declared)}${signature(at)}\nsee(() => ${refer(declared)}(${value()}));`;
      },
    ])();
  }

  function typed(at) {
    const members = (kind, group, list) => scope('members', list, { group: bind(kind, spelled(group)) });
    const member = () => code`${bind('member', name(at))} = ${safely(deeper(at))}, `;
    const forms = [
      () => code`type ${binder('type', at)} = 1;`,
      () => code`interface ${binder('type', at)} {}`,
      () => code`(function ${scope('parameters', code`<${binder('type', { ...at, hides: true })}>() ${body(at)}`)})();`,
      () => members('enum', 'E', code`{ ${member()}${member()}}`),
    ];
    if (!at.inNamespace) forms.push(() => ({ type: 'ambient', body: code`declare const ${name(at)}: any;` }));
    if (at.exports !== false && at.depth > 0) {
      const list = () => statements(deeper(at, { exports: true, inNamespace: true }));
      const namespace = () => members('namespace', 'N', code`{\n${scope('body', ['enter(0);', list()], asInModule)}}`);
      forms.push(...Array(5).fill(() => (at.exports && below(3) > 0 ? { ...namespace(), isExported: true } : namespace())));
    }
    if (at.exports) forms.push(...Array(5).fill(() => code`export const ${bind('export', name(at))} = ${value()};`));
    return pick(forms)();
  }

  function statement(at) {
    const probe = () => code`probe.now = () => ${expression(at)};`;
    const forms = [probe, probe, probe, () => declaration(at), () => declaration(at), () => declaration(at)];
    forms.push(() => pick([
      () => code`if (enter(${number()}, 0)) break ${refer(name(at), ':')};`,
      () => code`probe.now = () => held((it) => #${refer(name(at), '#')} in it);`,
    ])());
    forms.push(...at.lists.flatMap((each) => [() => each, () => each]));
    if (at.depth > 0) {
      forms.push(...Array(5).fill(() => nested(at)));
      forms.push(...usable(at, ['s', 't']).flatMap((macro) => [() => use(macro, at), () => use(macro, at)]));
    }
    if (mode === 'typed' && at.depth >= 0) forms.push(...Array(at.exports === false ? 2 : 10).fill(() => typed(at)));
    return { type: 'statement', body: pick(forms)(), fate: { isDropped: false } };
  }

  /** A macro is defined first in its list, and used, which keeps a template's own from the user. */
  function statements(at, mayDefine = true) {
    const list = Array.from({ length: 2 + below(3) }, () => statement(at));
    if (mayDefine && at.depth > 0 && at.macros.length > 0 && below(4) === 0) {
      const macro = pick(at.macros);
      const body = macro === 'd' ? use('d', at) : [definition(macro, deeper(at)), use(macro, at)];
      list.unshift({ type: 'statement', body, fate: { isDropped: false } });
    }
    return list;
  }

  const top = { depth: 2 + below(2), macros: MACROS, names: [], expressions: [], lists: [], hides: true };
  const list = [...MACROS.map((macro) => definition(macro, top)), statements(top, false), statements(top, false)];
  const strict = mode !== 'sloppy';
  return [strict ? '"use strict";\n' : '', scope('parameters', scope('body', list, asInModule), { strict })];
}

/** The program as its author would write it. */
function sourceOf(node) {
  if (typeof node === 'string') return node;
  if (Array.isArray(node)) return node.map(sourceOf).join('');
  switch (node.type) {
    case 'name':
      return node.spelling;
    case 'hole':
      return node.isRepeated ? `${node.variable} ...` : node.variable;
    case 'bind':
    case 'refer':
      return sourceOf(node.name);
    case 'shorthand':
      return sourceOf(node.of);
    case 'statement':
      return node.fate.isDropped ? '' : `${sourceOf(node.body)}\n`;
    case 'call':
      return sourceOf(code`${node.name}(${node.argument})`);
    case 'use': {
      const [name, operand, list] = node.values;
      return sourceOf(list ? code`${node.name}(${name}, (${operand}), {\n${list}});\n` : code`${node.name}(${name});\n`);
    }
    case 'definition': {
      const { name, self, made, pattern, template } = node;
      if (!self) return sourceOf(code`macro ${name} { rule { (${pattern}) } => {\n${template} } }\n`);
      const letstx = made && `letstx ${made.variable} = [makeIdent("${made.spelling}", #{ ${self} })];`;
      return sourceOf(code`macro ${name} { case { ${self} (${pattern}) } => { ${letstx} return #{\n${template} }; } }\n`);
    }
    default: {
      const head = node.group ? code`${node.isExported ? 'export ' : ''}${node.group.kind} ${node.group} ` : '';
      return sourceOf([head, node.body]);
    }
  }
}

module.exports = { VARIABLES, MACROS, randomProgram, sourceOf };
