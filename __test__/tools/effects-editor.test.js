// What macros do besides giving code, through the language server and through the tsserver plugin.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { after, before, describe, it } = require('node:test');
const { MAIN, errorsIn, projectWith, type } = require('./editor-project.js');
const { LanguageClient, TsserverClient } = require('./editors.js');
const { withEffects } = require('./fixtures.js');
const { env, eventually } = require('./project.js');

const AROUND = `
export macro once { case { _ ($e:expr) } => { return #{ \${ lift(#{ $e }) } }; } }
export macro sum { case { _ ($a:expr) } => { return #{ \${ addImport("./maths.js", "add") }($a, 1) }; } }
export macro keys { case { _ ($name:ident) } => {
  return #{ (\${ declarationOf(#{ $name }).node.body.body.map((member) => member.key.name).join() } as const) };
} }
export macro column { case { _ $token } => { return #{ \${ locationOf(#{ $token }).column } }; } }
export macro late { case { _ } => { return #{ \${ await Promise.resolve("late") } }; } }
export macro need { rule { ($e:expr) } => { (do { const value = $e; if (value == null) return; value }) } }
`;
const IMPORT = 'import { once, sum, keys, column, late, need } from "./around.js";\n';
const user = (fields) => `export interface User { ${fields} }\n`;

// The editors that this file starts inherit it.
env.SWEET_MODE = 'on';

for (const [name, Client, typescript] of [
  ['sweet-language-server', LanguageClient, 'typescript-7'],
  ['sweet-rs/tsserver', TsserverClient, 'typescript-6'],
]) {
  describe(name, () => {
    let editor;
    const files = { ...withEffects(MAIN, ''), 'src/around.ts': `"lang sweet.js";\n${AROUND}`, 'src/user.ts': user('id: 1') };
    before(async () => (editor = await Client.start(projectWith(typescript, files))));
    after(() => editor.stop());

    const write = (text) => type(editor, IMPORT + withEffects(MAIN, text)[MAIN]);
    async function marks(text, severity = 'error') {
      const { spans } = await write(text);
      const found = (await editor.diagnostics(MAIN)).filter((each) => ['error', 'warning'].includes(each.severity));
      const expected = spans.map(({ start, end }) => [start, end, severity]);
      assert.deepEqual(found.map((each) => [each.start, each.end, each.severity]), expected, found.map(({ message }) => message).join('\n'));
      return found;
    }

    it('shows each warning at its place, until its use is gone', async () => {
      const [{ message }] = await marks('export const a = [«old», "é😀", «old»];', 'warning');
      assert.match(message, /old is going away/);
      await marks('export const a = 0;');
    });

    it('takes assets and metadata, and writes nothing', async () => {
      const listed = fs.readdirSync(editor.project.path('src'));
      await marks('sheet "a {}"\nasset data = "data.json" "1"\nexport const all = [data, t("hi")], «wrong»: number = t("ho");');
      assert.deepEqual(fs.readdirSync(editor.project.path('src')), listed);
    });

    it('gives macros the environment, places, isChecking and await', async () => {
      await marks('export const all: ["on", true, "line 3", "late"] = [mode, checked, here, late];\nexport const at: 30 = column x, «no»: "off" = mode;');
    });

    it('checks what is lifted or imported for a macro, and a do that returns', async () => {
      await marks('export const f = (text?: string) => [once(/a/).«nothing», sum(«"1"»), need(text).length];');
      await marks('export const f = (size: number) => once([«size»]);');
    });

    it('follows a declaration as its file is edited', async () => {
      await marks('import type { User } from "./user.js";\nexport const names: "id" = keys(User);');
      await editor.show('src/user.ts', user('id: 1; name: 2'));
      await eventually(async () => (await errorsIn(editor)).map(({ message }) => message).join(), /"id,name"/);
      await editor.close('src/user.ts');
    });

    it('checks a module with templates, and knows the API there', async () => {
      const text = 'export const quoted = (word: string) => #{ f(${ makeValue(word.«nothing») }, ${ ‸sourceText([]) }) };';
      const { spans, cursor } = await type(editor, text, 'src/maths.ts');
      assert.deepEqual((await errorsIn(editor, 'src/maths.ts')).map(({ file, start, end }) => ({ file, start, end })), spans);
      assert.match(await editor.hover(cursor), /string/);
      await editor.close('src/maths.ts');
    });
  });
}
