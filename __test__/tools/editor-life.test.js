// What the editor adapters live through, and how they are set up.
'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { fileURLToPath } = require('node:url');
const { Service } = require('../../js/editor/index.js');
const { MAIN, errorsIn, projectWith, type } = require('./editor-project.js');
const { LanguageClient, TsserverClient } = require('./editors.js');
const { ROOT, eventually } = require('./project.js');

const TWICE = 'import { twice, unless } from "./macros.js";\n';
/** One error of a macro, and one of types. */
const FAULTY = `${TWICE}twice();\nconst text: string = twice(1);\n`;
const WITH_PLUGIN = { 'tsconfig.json': '{ "compilerOptions": { "lib": ["es5"], "types": [], "allowJs": true, "noEmit": true, "plugins": [{ "name": "sweet-rs/tsserver" }] } }' };

async function start(test, Client, typescript, settings, files) {
  const editor = await Client.start(projectWith(typescript, files), settings);
  test.after(() => editor.stop());
  return editor;
}

const heardOf = (editor, wanted) => editor.heard.filter(([method]) => method === wanted).map(([, params]) => params);

describe('a use that never ends', () => {
  const COUNTED = 'require("node:fs").appendFileSync(useFile() + ".runs", ".");';
  const source = (rest, argument = '1') => `macro stall { case { _ ($x) } => { if (unwrapSyntax(#{ $x })) { ${COUNTED} for (;;); } return #{ 1 }; } }
${rest}
export const a = stall(${argument}), b = stall(0);`;

  function open(files) {
    const project = projectWith('typescript', files);
    const service = new Service();
    const file = project.path(MAIN);
    return {
      project,
      service,
      runs: () => project.read(`${MAIN}.runs`).length,
      /** Gives the text that each problem is at. */
      type(text) {
        service.workspace.edit(file, text);
        return service.macroProblems(file).map(({ start, end }) => text.slice(start, end));
      },
    };
  }

  it('spoils only itself, and is not run again for edits elsewhere', () => {
    const { project, service, runs, type } = open();
    for (const rest of ['é', 'é = 1', 'é = 1;\n\n']) assert.match(type(source(`let ${rest}`)).join('|'), /^stall[^|]*$/);
    service.complete(project.path(MAIN), source('let é = 1;\n\n').length);
    service.workspace.settle();
    assert.match(service.projectionOf(project.path(MAIN)).text, /a = __failed_use, b = 1/);
    assert.equal(runs(), 1);
  });

  it('is tried again when the typing in it has paused', () => {
    const { service, runs, type } = open();
    for (const argument of ['1', '12', '123', '0']) assert.equal(type(source('', argument)).length, 1);
    assert.equal(runs(), 1);
    service.workspace.settle();
    assert.deepEqual(type(source('', '0')), []);
  });

  it('costs its users nothing more when it is in a macro module', () => {
    const { project, type } = open({ 'src/stalled.sjs': `${source('')}\nexport macro fine { rule {} => { 1 } }` });
    const runs = ['', ';', ';;'].map((rest) => {
      assert.deepEqual(type(`import { fine } from "./stalled.sjs";\nfine${rest}`), []);
      return project.read('src/stalled.sjs.runs').length;
    });
    assert.equal(runs.at(-1), runs[0]);
  });
});

describe('a file with many uses', () => {
  const MACRO = `macro seen { case { _ ($e:expr) } => { require("node:fs").appendFileSync(useFile() + ".runs", "."); return #{ ((held) => $e)(0) }; } }\n`;
  const source = (typed) => `${MACRO}${'seen(1);\n'.repeat(30)}seen(a${typed} + 1);\nconst é = seen(2);\n`;

  it('has only the edited one expanded until the typing pauses, to the same end', () => {
    const project = projectWith('typescript');
    const file = project.path(MAIN);
    const [service, fresh] = [new Service(), new Service()];
    for (const { workspace } of [service, fresh]) workspace.macroTimeout = Infinity;
    const after = ({ workspace }, typed) => {
      project.write({ [`${MAIN}.runs`]: '' });
      workspace.edit(file, source(typed));
      const { code, uses, diagnostics, toCode } = workspace.viewOf(file).analysis;
      const last = toCode(source(typed).length - 4, source(typed).length - 3);
      return { runs: project.read(`${MAIN}.runs`).length, seen: [code, uses.map(({ start, end }) => [start, end]), diagnostics, last] };
    };
    const exactly = (typed) => (fresh.workspace.edit(file, ''), fresh.workspace.viewOf(file), after(fresh, typed).seen);
    after(service, '');
    for (const [typed, isQuick] of [['b', true], ['b.c(1)', true], [' + held', false], [' 1', false]]) {
      const { runs, seen } = after(service, typed);
      assert.deepEqual(seen, exactly(typed), typed);
      assert.equal(runs <= 2, isQuick, typed);
    }
    after(service, '');
    after(service, '.');
    assert.deepEqual(service.workspace.viewOf(file).analysis.diagnostics, []);
    service.workspace.settle();
    assert.deepEqual(after(service, '.').seen, exactly('.'));
  });

  it('takes the wait for an answer for no pause, unless that kind was asked for before', async () => {
    const file = projectWith('typescript').path(MAIN);
    const { workspace } = new Service();
    workspace.macroTimeout = Infinity;
    for (const typed of ['', 'b']) {
      workspace.edit(file, source(typed));
      workspace.viewOf(file);
    }
    let hasPaused = false;
    workspace.on('stale', () => (hasPaused = true));
    workspace.attend('syntax')();
    const answered = workspace.attend('types');
    workspace.attend('syntax');
    await sleep(1000);
    assert.equal(hasPaused, false);
    answered();
    await eventually(() => hasPaused, true);
  });
});

it('a use expands to the code that runs, and not to what a checker reads', () => {
  const file = projectWith('typescript').path(MAIN);
  const service = new Service();
  const source = 'macro mode { case { _ } => { return isChecking() ? #{ checking } : #{ running }; } }\nmode;';
  service.workspace.macroTimeout = Infinity;
  service.workspace.edit(file, source);
  for (const isOneStep of [true, false]) assert.match(service.expand(file, source.lastIndexOf('mode'), isOneStep).text, /^running;?$/);
  assert.match(service.projectionOf(file).text, /checking/);
});

describe('sweet-language-server', () => {
  it('starts TypeScript again when it dies, and gives up on one that keeps dying', async (test) => {
    const native = path.join(ROOT, 'node_modules/typescript-7/bin/tsc');
    const files = {
      'fake/package.json': '{ "version": "7.1.0" }',
      'fake/bin/tsc': `const fs = require("fs");
        if (fs.existsSync("broken")) process.exit(1);
        const child = require("child_process").spawn(process.execPath, [${JSON.stringify(native)}, "--lsp", "--stdio"], { stdio: "inherit" });
        fs.writeFileSync("pid", String(process.pid));
        child.on("exit", () => process.exit());`,
    };
    const editor = await start(test, LanguageClient, 'typescript-7', { options: { typescript: 'fake' } }, files);
    await editor.show(MAIN, FAULTY);
    assert.equal((await errorsIn(editor)).length, 2);
    const first = editor.project.read('pid');
    process.kill(Number(first), 'SIGKILL');
    await eventually(() => editor.project.read('pid') !== first, true);
    assert.equal((await errorsIn(editor)).length, 2);

    editor.project.write({ broken: '' });
    process.kill(Number(editor.project.read('pid')), 'SIGKILL');
    await eventually(() => heardOf(editor, 'window/showMessage')[0]?.message, /keeps crashing/);
    assert.equal((await errorsIn(editor)).length, 1);
  });

  it('pushes diagnostics to an editor that does not ask, whatever a macro prints', async (test) => {
    const editor = await start(test, LanguageClient, 'typescript-7', { pulls: false });
    const count = () => heardOf(editor, 'textDocument/publishDiagnostics').findLast(({ uri }) => uri === editor.uri(MAIN))?.diagnostics.filter(({ severity }) => severity === 1).length;
    await editor.show(MAIN, `${FAULTY}macro loud { case { _ } => { require("node:process").stdout.write("\\n"); return #{ 1 }; } }\nloud;`);
    await eventually(count, 2);
    await editor.show(MAIN, `${TWICE}twice();`);
    await eventually(count, 1);
    await editor.close(MAIN);
    await eventually(count, 0);
  });

  it('answers for a file without macros as TypeScript does', async (test) => {
    const project = projectWith('typescript-7');
    const editors = await Promise.all([undefined, [project.path('node_modules/typescript/bin/tsc'), '--lsp', '--stdio']].map((args) => LanguageClient.start(project, { args })));
    test.after(() => editors.forEach((editor) => editor.stop()));
    const [ours, theirs] = await Promise.all(editors.map(answersOf));
    assert.deepEqual(ours, theirs);
  });

  it('serves macros alone with an older TypeScript, and expands them', async (test) => {
    const editor = await start(test, LanguageClient, 'typescript');
    const { cursors } = await type(editor, `${TWICE}‸unless (‸twice(1)) {}\n‸twice();\nconst ‸text: string = 1;`);
    const expand = (cursor, step, command = 'sweet-rs.expansion') =>
      editor.ask('workspace/executeCommand', { command, arguments: [{ uri: editor.uri(MAIN), position: editor.at(cursor).position, step }] });
    assert.deepEqual((await errorsIn(editor)).map(({ raw }) => raw.source), ['sweet-rs']);
    assert.match(await editor.hover(cursors[0]), /Runs the body/);
    assert.match((await expand(cursors[0])).text, /^if \(!\[\s*1,\s*1\s*\]\) \{\}$/);
    assert.match((await expand(cursors[1])).text, /^\[\s*1,\s*1\s*\]$/);
    await assert.rejects(expand(cursors[2]), /twice: expected expression/);
    assert.equal(await expand(cursors[3]), null);

    const { cursor } = await type(editor, `${TWICE}macro pair { rule {} => { twice(0) } }\n‸pair;`);
    assert.match((await expand(cursor, true)).text, /^twice ?\(0\)$/);
    const { position } = editor.at(cursor);
    const actions = await editor.ask('textDocument/codeAction', { ...editor.about(MAIN), range: { start: position, end: position }, context: { diagnostics: [] } });
    assert.deepEqual(actions.map(({ title }) => title), ['Expand macro', 'Expand macro by one step']);
    await editor.ask('workspace/executeCommand', actions[0].command);
    await eventually(() => heardOf(editor, 'window/showDocument').length, 1);
    assert.match(fs.readFileSync(fileURLToPath(heardOf(editor, 'window/showDocument')[0].uri), 'utf8'), /\[\s*0,\s*0\s*\]/);
  });

  it('says how it is started', () => {
    const { status, stderr } = spawnSync(process.execPath, [path.join(ROOT, 'js/language-server/sweet-language-server.js')], { encoding: 'utf8' });
    assert.equal(status, 2);
    assert.match(stderr, /--stdio/);
  });
});

describe('sweet-rs/tsserver', () => {
  it('shows each diagnostic once, loaded twice and beside the server', async (test) => {
    const shim = { 'node_modules/shim/index.js': 'module.exports = require("sweet-rs/tsserver");' };
    const plugin = await start(test, TsserverClient, 'typescript', { args: ['--globalPlugins', 'shim'] }, { ...WITH_PLUGIN, ...shim });
    const servers = [
      await start(test, LanguageClient, 'typescript', {}, WITH_PLUGIN),
      await start(test, LanguageClient, 'typescript-7', { options: { plugin: true } }),
    ];
    for (const editor of [plugin, ...servers]) await editor.show(MAIN, FAULTY);
    assert.equal((await errorsIn(plugin)).length, 2);
    for (const server of servers) assert.deepEqual(await errorsIn(server), []);

    const { spans } = await type(plugin, 'macro one { rule { (1) } => { 1 } }\none(«2»);', 'src/small.sjs');
    assert.deepEqual((await errorsIn(plugin, 'src/small.sjs')).map(({ start }) => start), [spans[0].start]);
  });

  it("works in an editor's second tsserver, which only parses", async (test) => {
    const editor = await start(test, TsserverClient, 'typescript', { args: ['--globalPlugins', 'sweet-rs/tsserver', '--serverMode', 'partialSemantic'] });
    await editor.show(MAIN, `${TWICE}function first() { unless (1) {} }`);
    assert.deepEqual(await editor.diagnostics(MAIN, ['syntactic']), []);
    await editor.show(MAIN, `${TWICE}function second() { unless (1) {} }`);
    assert.deepEqual(await editor.outline(MAIN), ['second']);
  });

  it('still opens files when sweet-rs itself fails on one', async (test) => {
    const project = projectWith('typescript', {
      'fault.cjs': `const { prototype } = require('./node_modules/sweet-rs/js/editor/workspace.js').Workspace, { inspect } = prototype;
        prototype.inspect = function (file, ...rest) {
          if (file.endsWith('closed.ts')) throw new TypeError('a fault');
          return inspect.call(this, file, ...rest);
        };`,
    });
    const editor = await TsserverClient.start(project, { flags: ['--require', project.path('fault.cjs')] });
    test.after(() => editor.stop());
    await editor.show(MAIN, 'export function sound() {}');
    assert.deepEqual(await editor.outline(MAIN), ['sound']);
  });

  it('answers for a file without macros as TypeScript does', async (test) => {
    const project = projectWith('typescript');
    const editors = await Promise.all([undefined, []].map((args) => TsserverClient.start(project, { args })));
    test.after(() => editors.forEach((editor) => editor.stop()));
    const [ours, theirs] = await Promise.all(editors.map(answersOf));
    assert.deepEqual(ours, theirs);
  });
});

async function answersOf(editor) {
  const { cursors } = await type(editor, 'import { zero, add } from "./maths.js";\nfunction f(text: string) {\n  const n=add(‸1, text.‸length);\n  return ‸n + missing;\n}\n');
  const [argument, member, name] = cursors;
  const labels = (await editor.completions(member)).map(({ label }) => label).sort();
  const answers = [labels, await editor.signature(argument), await editor.rename(name, 'z')];
  for (const feature of ['hover', 'definitions', 'references', 'highlights']) answers.push(await editor[feature](name));
  for (const feature of ['diagnostics', 'organize', 'format', 'outline', 'folds', 'hints', 'colours']) answers.push(await editor[feature](MAIN));
  return answers;
}

it('typesVersions names the plugin without an extension, since tsserver runs the file that it finds there', () => {
  const { exports, typesVersions } = require('../../package.json');
  assert.deepEqual(typesVersions['*'].tsserver.map((file) => `./${file}.js`), [exports['./tsserver']]);
});
