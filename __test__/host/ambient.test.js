// `declarationOf` in namespaces and in the blocks that declare modules and globals.
'use strict';

const path = require('node:path');
const { test } = require('node:test');
const { check, makeProject } = require('./support.js');

const KEYS = `macro keys { case { _ ($name ...) } => {
  const found = declarationOf(#{ $name ... });
  const keysOf = (node: any) => node.body?.body?.map((member: any) => member.key?.name) ?? node.type;
  return #{ \${ found && [found.node, ...found.merged].flatMap(keysOf).join(" ") } };
} }\n`;

const finds = (t, source, expected, files = {}) =>
  check(KEYS + source, expected, { filename: path.join(makeProject(t, files), 'main.ts'), stripTypes: true });

test('a namespace with dots has members, and merges with the same one written out', (t) => {
  const source = `declare namespace A.B { interface T { a: 1 } } declare module A { namespace B { interface T { b: 1 } } }
    declare namespace A.B.A { interface U { c: 1 } }
    [keys(A.B.T), keys(A.B.A.U), keys(A.T), keys(A.B.U), keys(A.B.A) !== null, keys(B)]`;
  finds(t, source, ['a b', 'c', null, null, true, null]);
});

test('a name in a namespace may be one that another block of it exports', (t) => {
  const lib = `interface Own { outer: 1 }
    export namespace A { export interface Wide { wide: 1 } }
    export namespace A.B { export interface Near { near: 1 } interface Own { hidden: 1 } }
    export namespace A.B { export type Parts = [Wide, Near, Own, B.Near] }`;
  const source = `import type { A } from "./lib.js";
    macro parts { case { _ ($name ...) } => {
      const types = declarationOf(#{ $name ... })!.node.typeAnnotation.elementTypes;
      return #{ \${ types.map((type: any) => declarationOf(type)!.node.body.body[0].key.name).join() } };
    } }
    parts(A.B.Parts)`;
  finds(t, source, 'wide,near,outer,near', { 'lib.ts': lib });
});

test('a module may be declared by a block in its package, in a file that is referred to, or here', (t) => {
  const files = {
    'node_modules/old/index.js': '',
    'node_modules/old/index.d.ts': `declare module "old/inner" { interface Inner { inner: 1 } }
      declare module "old" { import { Inner } from "old/inner"; export { Inner }; export interface Old { old: 1 } }`,
    'node_modules/new/index.d.ts': 'export interface Open { own: 1 }',
    'types.d.ts': 'declare module "*.svg" { interface Image { width: 1 } } declare module "none" { interface None { none: 1 } }',
  };
  const source = `\n/// <reference path="types.d.ts" />
    import type { Old, Inner } from "old"; import type { Open } from "new"; import type * as none from "none";
    import type { Image } from "./a.svg"; import type { Lost } from "lost";
    declare module "new" { interface Open { added: 1 } }
    declare global { interface Everywhere { all: 1 } }
    [keys(Old), keys(Inner), keys(Open), keys(none.None), keys(Image), keys(Lost), keys(Everywhere)]`;
  finds(t, source, ['old', 'inner', 'own added', 'none', 'width', null, 'all'], files);
});

test('the modules of Node are declared by @types/node', () => {
  const source = `import type { ParseOptions } from "node:querystring";\nkeys(ParseOptions)`;
  check(KEYS + source, 'maxKeys decodeURIComponent', { filename: path.join(__dirname, 'main.ts'), stripTypes: true });
});
