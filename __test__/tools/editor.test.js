// Each feature of the editor, through the language server and through the tsserver plugin.
'use strict';

const assert = require('node:assert/strict');
const { after, before, describe, it } = require('node:test');
const { MACROS, MAIN, errorsIn, projectWith, type } = require('./editor-project.js');
const { LanguageClient, TsserverClient } = require('./editors.js');
const { eventually } = require('./project.js');

const IMPORTS = 'import { match, (|>) } from "sweet-rs/macros";\nimport { answer, define, every, keep, twice, unless } from "./macros.js";\n';
const ADD = 'import { add } from "./maths.js";\n';
const LIST = 'declare const list: string[];\n';

const placesOf = (spans) => spans.map(({ file, start, end }) => `${file} ${start}-${end}`).sort();

for (const [name, Client, typescript] of [
  ['sweet-language-server on TypeScript 7', LanguageClient, 'typescript-7'],
  ['sweet-rs/tsserver on TypeScript 6', TsserverClient, 'typescript-6'],
]) {
  describe(name, () => {
    let editor;
    before(async () => (editor = await Client.start(projectWith(typescript))));
    after(() => editor.stop());

    const write = (text) => type(editor, IMPORTS + text);
    const textAt = ({ file, start, end }) => editor.textOf(file).slice(start, end);
    const labelsAt = async (cursor) => (await editor.completions(cursor)).map(({ label }) => label);
    async function importAt(text, label) {
      const { cursor } = await type(editor, text);
      const found = (await editor.completions(cursor)).filter((item) => item.label === label);
      assert.equal(found.length, 1, label);
      return editor.importsOf(cursor, found[0]);
    }

    describe('diagnostics', () => {
      for (const [title, text] of Object.entries({
        'inside uses': `${LIST}match (list) { [first, ...] => first.«nothing», _ => 0 };\nunless (list |> Boolean) { const «text»: string = 1; }`,
        'at the arm whose value a function cannot return': `${LIST}export const size = (): number => match (list) { [] => «"none"», [first] => «first.trim()», _ => 2 };`,
        'at the arm of an initialiser that awaits': `${LIST}export async function f() { const n: number = match (list) { [] => «"none"», _ => await 2 }; return n; }`,
        'in a step with a placeholder': `${LIST}list |> %.«nothing»(%) |> [%];`,
        'once for what is copied twice': 'twice(«missing»);',
        'at the use for what a template wrote': '«twice(1)»();',
        'of a macro, with the rest still checked': 'every 5 «days» {}\nconst «n»: string = 1;',
        'of syntax, once': 'unless (false) { let a = «;» }',
        'after wide characters and with CRLF': 'const é = "😀";\r\nunless (é === "😀") {\r\n  é.«nothing»;\r\n}',
        'not under a directive': '// @ts-expect-error\nunless (false) { missing; }',
        'in the body of a case macro': 'macro m { case { _ } => { return [makeIdent(«1»)]; } }',
        'none for .sjs files and packages': 'import { double, tiny } from "./small.sjs";\nimport { thrice } from "loops";\nthrice { const «text»: string = tiny; double(tiny); }',
      })) {
        it(title, async () => {
          const { spans } = await write(text);
          const errors = await errorsIn(editor);
          assert.deepEqual(placesOf(errors), placesOf(spans), errors.map(({ message }) => message).join('\n'));
        });
      }

      it("a macro's words for a type error keep their place when lines come above many uses", async () => {
        const uses = `${'twice(1);\n'.repeat(30)}match (shape) {\n  { kind: "a" } => 1,\n  { kind: «"c"» } => 2,\n  _ => 3,\n};`;
        for (const gap of ['', '\n', '\n\n']) {
          const { spans } = await write(`declare const shape:${gap} { kind: "a" | "b" };\n${uses}`);
          assert.deepEqual(placesOf(await errorsIn(editor)), placesOf(spans));
        }
      });

      it('has warnings of macros, and no advice on their code', async () => {
        const { spans } = await type(editor, 'import { keep } from "./macros.js";\nexport const a = keep(1);\nexport «lost»;');
        const found = await editor.diagnostics(MAIN);
        assert.deepEqual(found.map(({ severity }) => severity), ['warning']);
        assert.deepEqual(placesOf(found), placesOf(spans));
      });

      it('a file without macros sees the types of a closed one with them', async () => {
        const { spans } = await type(editor, 'import { pair } from "./closed.js";\nconst «text»: string = pair[0];');
        assert.deepEqual(placesOf(await errorsIn(editor)), placesOf(spans));
      });

      it('a .sjs file has its own', async () => {
        const { spans } = await type(editor, 'export const tiny = 1;\nexport macro double { rule { ($e:expr) } => { $e * 2 } }\ndouble(«)»;', 'src/small.sjs');
        assert.deepEqual(placesOf(await errorsIn(editor, 'src/small.sjs')), placesOf(spans));
        await editor.close('src/small.sjs');
      });

      it('an unsaved macro reaches open and closed users, until it is closed', async () => {
        await type(editor, 'import { twice } from "./macros.js";\nimport { pair } from "./closed.js";\ntwice(1).length, pair.length;');
        const count = async () => (await errorsIn(editor)).length;
        assert.equal(await count(), 0);
        await editor.show('src/macros.ts', MACROS.replace('[$e, $e]', '$e + $e'));
        await eventually(count, 2);
        await editor.close('src/macros.ts');
        await eventually(count, 0);
      });

      it('a macro module may come and change on the disk', async () => {
        await type(editor, 'import { late } from "./late.sjs";\nconst n: number = late;');
        const messages = async () => (await errorsIn(editor)).map(({ message }) => message).join();
        assert.match(await messages(), /cannot find the module/);
        editor.project.write({ 'src/late.sjs': 'export macro late { rule {} => { 1 } }' });
        await eventually(messages, '');
        editor.project.write({ 'src/late.sjs': 'export macro late { rule {} => { "1" } }' });
        await eventually(messages, /not assignable/);
      });
    });

    describe('hover', () => {
      for (const [title, text, expected] of [
        ['a name that a pattern binds', `${LIST}match (list) { [‸first, ...] => ‸first, _ => 0 };`, /first: string/],
        ['a name that hygiene has changed', 'define ‸scratch = 1; keep(‸scratch);', /const scratch: 1/],
        ['a use that lacks a name', `${LIST}match (list) { [first, ...] => ‸first., _ => 0 };`, /first: string/],
        ['a use that lacks its block', `${LIST}unless (‸list.length)`, /list: string\[\]/],
        ['a macro', '‸unless (false) {}', /rule \{ \(\$test:expr\) \$body:block \}[^]*Runs the body/],
        ['a macro whose documentation says more than its rule', '‸match (1) { _ => 0 };', /rule \{ … \}[^]*the first arm that fits/],
        ['a placeholder', `${LIST}list |> String(‸%);`, /: string\[\]/],
        ['an operator', '1 ‸|> String;', /operator \(\|>\)/],
        ['a macro in an import and in a template', 'import { ‸unless as ‸no } from "./macros.js";\nmacro m { rule {} => { ‸no (1) {} } }', /Runs the body/],
      ]) {
        it(title, async () => {
          for (const cursor of (await write(text)).cursors) assert.match(await editor.hover(cursor), expected);
        });
      }
    });

    describe('completion', () => {
      for (const [title, text, wanted, unwanted = []] of [
        ['members in an unfinished arm', `${LIST}match (list) { [first, ...] => first.‸ };`, ['toUpperCase'], ['unless']],
        ['members in an arm that lacks its comma', `${LIST}match (list) {\n  [first] => first.‸\n  { length } => length,\n};`, ['toUpperCase']],
        ['members in an unclosed call', `${LIST}match (list) { [first, ...] => String(first.‸\n};`, ['toUpperCase']],
        ['members in a use that lacks its block', `${LIST}unless (list.‸)`, ['length']],
        ['members after an operator', `${LIST}1 |> list.‸;`, ['push']],
        ['members in a block and in plain code', `${LIST}unless (false) {\n  list.‸\n}\nlist.‸`, ['push']],
        ['what an arm binds', `${LIST}match (list) { [first, ...] => ‸ };`, ['first', 'list', 'twice']],
        ['no name of a template', 'define scratch = 1; keep(‸);', ['scratch'], ['held', 'spare', 'scratch$1', 'sweetCursor']],
        ['nor one that is also in a comment, a string or a member', '/**\n * held\n */\nString("a held", Object().spare); // spare\nkeep(‸); keep(h‸);', ['keep'], ['held', 'spare']],
        ["the user's name that a template has too", 'String("it\'s", /* so */ (held: number) => keep(‸));', ['held'], ['spare']],
        ['the constants that a pattern can have', 'declare const s: { kind: "a" } | { kind: "b" };\nmatch (s) { { kind: "a" } => 1, { kind: "‸" } => 2 };', ['b']],
        ['the words of a pattern', 'every 5 ‸\nevery 5 mi‸', ['minutes', 'hours'], ['Array']],
        ['macros in scope', 'macro mine { rule {} => { 1 } }\nun‸', ['unless', 'mine', 'undefined']],
        ['no macro in a string or a comment', '"un‸"; // un‸', [], ['unless']],
        ['the macros of a namespace', 'import * as all from "./macros.js";\nall.‸', ['twice', 'limit']],
        ['macros and values in an import', 'import { ‸ } from "./macros.js";', ['unless', 'limit']],
        ['a keyword after export', 'export con‸', ['const']],
        ['the macro API', 'macro m { case { _ } => { return ma‸ } }', ['makeIdent', 'unwrapSyntax'], ['__template']],
        ['members of syntax', 'macro m { case { _ } => { return makeValue(1).‸ } }', ['token']],
      ]) {
        it(title, async () => {
          for (const cursor of (await write(text)).cursors) {
            const labels = await labelsAt(cursor);
            assert.deepEqual(wanted.filter((label) => !labels.includes(label)), []);
            assert.deepEqual(labels.filter((label) => unwanted.includes(label) || /\$[\da-f]{8}$/.test(label)), []);
          }
        });
      }

      it('members, key by key', async () => {
        for (const typed of ['', '.', '.l', '.length', '.length.', '.length.toF']) {
          const { cursor } = await write(`${LIST}match (list) { [first, ...] => first${typed}‸, _ => 0 };`);
          const expected = ['first', 'charAt', 'toFixed'][typed.split('.').length - 1];
          assert.ok((await labelsAt(cursor)).includes(expected), typed);
          await editor.diagnostics(MAIN);
        }
      });

      it('the macro API in a .sjs file', async () => {
        const { cursor } = await type(editor, 'macro m { case { _ } => { return ‸ } }', 'src/small.sjs');
        const labels = await labelsAt(cursor);
        await editor.close('src/small.sjs');
        for (const label of ['makeDelim', 'throwSyntaxError', 'readFile']) assert.ok(labels.includes(label), label);
      });

      const TWICE = 'import { twice } from "./macros.js";\n';
      for (const [title, text, label, expected] of [
        ['a value, inside a use', `${TWICE}twice(ad‸);`, 'add', `${TWICE}${ADD}twice(ad);`],
        ['a value beside a macro', 'import { twice, floor } from "./macros.js";\ntwice(limi‸);', 'limit', 'import { twice, floor, limit } from "./macros.js";\ntwice(limi);'],
        ['a value from a module with helpers', 'import { answer } from "./macros.js";\nanswer + limi‸;', 'limit', 'import { answer } from "./macros.js";\nimport { limit } from "./macros.js";\nanswer + limi;'],
        ['a macro beside another', `${TWICE}unl‸`, 'unless', 'import { twice, unless } from "./macros.js";\nunl'],
        ["a package's macro", `${TWICE}thr‸`, 'thrice', `${TWICE}import { thrice } from "loops";\nthr`],
        ['the first macro of a file', '"use strict";\ncompt‸', 'comptime', '"use strict";\nimport { comptime } from "sweet-rs/macros";\ncompt'],
      ]) {
        it(`imports ${title}`, async () => assert.equal(await importAt(text, label), expected));
      }
    });

    it('signature help follows the calls that the user wrote', async () => {
      for (const call of ['add(1, ‸) }', 'add(1, ‸2) }', 'add(1, ‸\n}']) {
        const { cursor } = await write(`${ADD}match (1) { n => ${call};`);
        assert.deepEqual(await editor.signature(cursor), ['add(left: number, right: number): number', 1], call);
      }
      assert.equal(await editor.signature((await write(`${ADD}‸1‸2 |> add;`)).cursors[1]), undefined);
    });

    describe('definitions', () => {
      for (const [title, text, file, name] of [
        ['of a value, from a use', `${ADD}twice(‸add);`, 'src/maths.ts', 'add'],
        ['of a value in a closed file with macros', 'import { pair } from "./closed.js";\n‸pair;', 'src/closed.ts', 'pair'],
        ['of a value in a .sjs file', 'import { tiny } from "./small.sjs";\n‸tiny;', 'src/small.sjs', 'tiny'],
        ['of a macro', '‸twice(1);', 'src/macros.ts', 'twice'],
        ['of a macro in a package', 'import { ‸thrice } from "loops";\n‸thrice {}', 'node_modules/loops/index.sjs', 'thrice'],
      ]) {
        it(title, async () => {
          for (const cursor of (await write(text)).cursors)
            assert.deepEqual((await editor.definitions(cursor)).map((found) => [found.file, textAt(found)]), [[file, name]]);
        });
      }
    });

    it('references and highlights have each mention once', async () => {
      const { cursor, spans } = await write('const «total» = 1;\ntwice(«‸total»), «total» |> String;');
      assert.deepEqual(placesOf(await editor.references(cursor)), placesOf(spans));
      assert.deepEqual(placesOf(await editor.highlights(cursor)), placesOf(spans));
    });

    it('references of a macro are in every file, under any name', async () => {
      const { cursor } = await type(editor, 'import { twice as two } from "./macros.js";\n‸two(1);');
      const found = (await editor.references(cursor)).map((each) => `${each.file} ${textAt(each)}`);
      assert.deepEqual(found.sort(), ['src/closed.ts twice', 'src/closed.ts twice', 'src/macros.ts twice', 'src/main.ts twice', 'src/main.ts two', 'src/main.ts two']);
    });

    describe('rename', () => {
      for (const [title, text, expected] of [
        ['a variable', 'const a = 1; twice(‸a + a);', 'const z = 1; twice(z + z);'],
        ['a variable that hygiene has changed', 'const held = 1; keep({ held, b: ‸held });', 'const z = 1; keep({ held: z, b: z });'],
        ['a variable that is also the key of a pattern', 'match ({ a: 1 }) { { a } => ‸a };', 'match ({ a: 1 }) { { a: z } => z };'],
        ['a variable in a template', 'const ‸a = 1; macro m { rule {} => { a } } m;', 'const z = 1; macro m { rule {} => { z } } m;'],
        ['a macro of the file', 'macro m { rule { 0 } => { 0 } rule { 1 } => { m 0 } } ‸m 1;', 'macro z { rule { 0 } => { 0 } rule { 1 } => { z 0 } } z 1;'],
        ["a package's macro", 'import { thrice } from "loops";\n‸thrice {}', 'import { thrice as z } from "loops";\nz {}'],
        ['an alias', 'import { twice as two } from "./macros.js";\n‸two(1);', 'import { twice as z } from "./macros.js";\nz(1);'],
      ]) {
        it(title, async () => assert.deepEqual(await editor.rename((await write(text)).cursor, 'z'), { [MAIN]: IMPORTS + expected }));
      }

      it('a macro in all its files', async () => {
        const { cursor } = await write('‸twice(1);');
        const expected = [MAIN, 'src/macros.ts', 'src/closed.ts'].map((file) => [file, editor.textOf(file).replaceAll('twice', 'both')]);
        assert.deepEqual(await editor.rename(cursor, 'both'), Object.fromEntries(expected));
      });

      for (const [before, after] of [
        ['{ a: ‸size } | { b: size } => size', '{ a: n } | { b: n } => n'],
        ['{ b: a } | { a } => ‸a', '{ b: n } | { a: n } => n'],
        ['{ b: 1, a } | { b: 2, a } => ‸a', '{ b: 1, a: n } | { b: 2, a: n } => n'],
        ['{ ‸a?, b } => a ?? b', '{ a?: n, b } => n ?? b'],
      ]) {
        it(`what \`${before}\` binds`, async () => {
          const use = (arm) => `declare const data: { a?: number; b?: number };\nmatch (data) { ${arm}, _ => 0 };`;
          const { cursor } = await write(use(before));
          assert.deepEqual(await editor.rename(cursor, 'n'), { [MAIN]: IMPORTS + use(after) });
        });
      }

      it('a helper, with the templates that name it', async () => {
        const { cursor } = await type(editor, MACROS.replace('base', '‸base'), 'src/macros.ts');
        const edited = await editor.rename(cursor, 'start');
        await editor.close('src/macros.ts');
        assert.deepEqual(edited, { 'src/macros.ts': MACROS.replaceAll('base', 'start') });
      });

      it("not a package's operator", async () => {
        await assert.rejects(editor.rename((await write('1 ‸|> String;')).cursor, '|>>'), /defined in a package/);
      });

      it('a file, in the imports of its macros too', async () => {
        const { text } = await write('twice(1);');
        assert.equal((await editor.renameFile('src/macros.ts', 'src/syntax.ts'))[MAIN], text.replace('./macros.js', './syntax.js'));
      });
    });

    it('a quick fix applies inside a use', async () => {
      await write('twice(add(1, 2));');
      const [error] = await errorsIn(editor);
      assert.equal((await editor.fixes(error))[0], `${IMPORTS}${ADD}twice(add(1, 2));`);
    });

    it('organised imports keep macros, and what only templates name', async () => {
      const rest = '\nmacro m { rule {} => { zero } }\nanswer |> String;\n';
      await type(editor, `import { zero, add } from "./maths.js";\nimport { twice, limit, answer } from "./macros.js";\nimport { (|>) } from "sweet-rs/macros";\n${rest}`);
      assert.equal(await editor.organize(MAIN), `import { (|>) } from "sweet-rs/macros";\nimport { answer, twice } from "./macros.js";\nimport { zero } from "./maths.js";\n${rest}`);
    });

    it('formatting leaves uses and definitions alone', async () => {
      const macros = 'macro m {rule {}=>{1}}\nmatch (1) {n=>n};\n';
      await write(`${macros}let a=1;\n`);
      assert.equal(await editor.format(MAIN), `${IMPORTS}${macros}let a = 1;\n`);
    });

    it('the outline and the search have what the user named', async () => {
      await write('macro local { case { _ } => { return #{ 1 }; } }\ndefine named = answer;\nfunction total() { unless (false) { function deep() {} } }');
      assert.deepEqual((await editor.outline(MAIN)).sort(), ['deep', 'local', 'named', 'total']);
      assert.deepEqual(await editor.search('unless'), ['unless']);
      assert.ok(!(await editor.search('scratch')).includes('scratch'));
    });

    it('a name that a pattern binds covers only itself in the outline', async () => {
      const { spans } = await write('function f(list: string[]) {\n  const «size = match (list) { [] => 0, _ => 1 }»;\n  unless (size) { let «own = 1»; }\n  return match (list) { [«only»] => only, [«first», ...«rest»] => first + rest, [] => size };\n}');
      const leaves = (await editor.leaves(MAIN)).filter(({ start }) => start > IMPORTS.length);
      assert.deepEqual(leaves.map(textAt).sort(), spans.map(textAt).sort());
    });

    it('folds are those of the source', async () => {
      await type(editor, 'import { match } from "sweet-rs/macros";\nmacro m {\n  rule {} => { 1 }\n}\nfunction f() {\n  match (1) { 1 => 2, _ => 3 };\n  return match (1) {\n    n => n,\n  };\n}\n');
      assert.deepEqual((await editor.folds(MAIN)).sort(), [1, 4, 6]);
    });

    it("inlay hints are for the user's names and calls", async () => {
      const { cursors } = await write(`${ADD}const sum‸ = twice(add(‸1, ‸2));\n3 |> Math.abs;`);
      const hints = (await editor.hints(MAIN)).sort(([a], [b]) => a - b);
      assert.deepEqual(hints, [': number[]', 'left:', 'right:'].map((label, index) => [cursors[index].offset, label]));
    });

    it('colours go to names inside uses, and to macros', async () => {
      await type(editor, 'import { twice } from "./macros.js";\nfunction f(p: number) { return twice(p); }');
      const macro = Client === LanguageClient ? 'macro' : 'function';
      const colours = (await editor.colours(MAIN)).map((token) => `${textAt(token)} ${token.type}`);
      assert.deepEqual(colours, [`twice ${macro}`, 'f function', 'p parameter', `twice ${macro}`, 'p parameter']);
    });
  });
}
