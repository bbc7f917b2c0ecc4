// The script blocks of components, under Vite.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { packages } = require('../../__test__/tools/fixtures.js');
const sweet = require('../../js/bundlers/vite.js');
const { answer, env, eventually, projectWith, tool } = require('../project.js');

const script = (word = 'right') => `import { match } from "sweet-rs/macros";
import { answer } from "./answer.sjs";
import { tidy } from "tidy/macros";
const text: string = match (answer as number) { 42 => tidy(" ${word} "), _ => "wrong" }; const after = String(text);`;

const FRAMEWORKS = {
  vue: {
    plugin: async () => (await import('@vitejs/plugin-vue')).default(),
    component: (code) => `<!-- <script> -->\n<script setup lang="ts" generic="T extends Array<string>">\n${code}\n</script>\n<template><p>{{ after }}</p></template>\n<style>p { color: red }</style>`,
    main: 'import { createSSRApp } from "vue"; import { renderToString } from "vue/server-renderer"; import App from "./App.vue";\nconsole.log(await renderToString(createSSRApp(App)));',
  },
  svelte: {
    plugin: async () => (await import('@sveltejs/vite-plugin-svelte')).svelte({ configFile: false }),
    component: (code) => `<script module>macro one { rule {} => { 1 } } export const n = one;</script>\n<script lang="ts">\n${code}\n</script>\n<p>{after}</p>`,
    main: 'import { render } from "svelte/server"; import App from "./App.svelte";\nconsole.log(render(App).body);',
  },
};

test("vue: a component's props may have a type from a file with macros", async () => {
  const project = projectWith(['vue', 'typescript'], {
    'tsconfig.json': { compilerOptions: { module: 'preserve', paths: { '~/*': ['./*'] } } },
    'types.ts': 'macro shape { rule { $name:ident $key:ident } => { export interface $name { $key: number } } }\nshape Near near;\nshape Far far;',
    'App.vue': '<script setup lang="ts">\nimport type { Near } from "./types";\nimport type { Far } from "~/types";\ndefineProps<Near & Far>();\n</script>\n<template><p /></template>',
    'main.js': 'import App from "./App.vue";\nconsole.log(Object.keys(App.props).join());',
  });
  const plugins = [await FRAMEWORKS.vue.plugin(), sweet()];
  await (await import('vite')).build({ root: project.root, configFile: false, logLevel: 'silent', plugins, build: { ssr: 'main.js' } });
  assert.equal(project.node('dist/main.js'), 'near,far');
});

for (const [name, { plugin, component, main }] of Object.entries(FRAMEWORKS)) {
  const file = `App.${name}`;
  const setUp = async (code) => {
    const html = `<script type="module">import "./${file}";</script>`;
    const project = projectWith([name], { ...packages, 'answer.sjs': answer(42), [file]: component(code), 'main.js': main, 'index.html': html });
    return { project, config: { root: project.root, configFile: false, logLevel: 'silent', plugins: [await plugin(), sweet()] } };
  };

  test(`${name}: a build runs, and the framework is given a map to the component`, async () => {
    const { project, config } = await setUp(script());
    let code, map;
    function transform(text, id) {
      if (id.endsWith(file)) [code, map] = [text, this.getCombinedSourcemap()];
    }
    config.plugins.push({ name: 'probe', enforce: 'pre', transform: { order: 'pre', handler: transform } });
    await (await import('vite')).build({ ...config, build: { ssr: 'main.js', sourcemap: true } });
    assert.match(project.node('dist/main.js'), /<p[^>]*>right<\/p>/);
    const placeOf = (text) => {
      const lines = code.slice(0, code.indexOf(text)).split('\n');
      return originalPositionFor(new TraceMap(map), { line: lines.length, column: lines.at(-1).length });
    };
    const place = placeOf('String(text)');
    assert.equal(placeOf('<p>').line, 8);
    assert.deepEqual([path.basename(place.source), place.line, place.column], [file, 6, script().split('\n')[3].indexOf('String')]);
  });

  test(`${name}: an error has its place in the component`, async () => {
    const { config } = await setUp('macro port { rule { ($n:num) } => { $n } }\nport("a");');
    await assert.rejects((await import('vite')).build({ ...config, build: { ssr: 'main.js' } }), new RegExp(`App\\.${name}:4:5[^]*expected number`));
  });

  test(`${name}: the scan reads it, and an edit of it or of a macro is a hot update`, async (t) => {
    // A build in this process has set it otherwise.
    process.env.NODE_ENV = 'development';
    const { project, config } = await setUp(script());
    const server = await (await import('vite')).createServer({ ...config, server: { middlewareMode: true, ws: false, watch: null } });
    t.after(() => server.close());
    const { client } = server.environments;
    await client.depsOptimizer.scanProcessing;
    const { discovered, optimized } = client.depsOptimizer.metadata;
    assert.ok('tidy/macros' in { ...discovered, ...optimized });
    assert.ok(!('sweet-rs/macros' in { ...discovered, ...optimized }));

    const sent = [];
    client.hot.send = ({ updates = [], err }) => sent.push(...updates.map((update) => update.path), err && `/${path.basename(err.id)}`);
    const served = async () => (await client.transformRequest(`/${file}`)).code;
    async function edit(name, text) {
      sent.length = 0;
      project.write({ [name]: text });
      server.watcher.emit('change', project.path(name));
      await eventually(() => sent.includes(`/${file}`), true);
    }
    assert.match(await served(), / right /);
    for (const word of ['second', 'third']) {
      await edit(file, component(script(word)));
      assert.match(await served(), new RegExp(` ${word} `));
    }
    await edit('answer.sjs', answer(4711));
    assert.match(await served(), /4711/);
    await edit(file, component(script().replace('42 =>', '42 ->')));
    await assert.rejects(served(), { message: /^match: expected/ });
    await edit(file, component(script('mended')));
    assert.match(await served(), / mended /);
  });
}

test('astro: the frontmatter and scripts are expanded', () => {
  const project = projectWith(['astro'], {
    ...packages,
    'astro.config.js': 'import sweet from "sweet-rs/vite";\nexport default { vite: { plugins: [sweet()] } };',
    'src/pages/answer.sjs': answer(42),
    'src/pages/index.astro': `---\n${script()}\n---\n<p>{after}</p>\n<script>\nimport { answer } from "./answer.sjs";\nconsole.log(answer as number);\n</script>`,
  });
  // Astro needs a newer Node than sweet-rs does.
  const node = tool(`node-${process.platform}-${process.arch}/bin/node`);
  project.run(fs.existsSync(node) ? node : process.execPath, [tool('astro/bin/astro.mjs'), 'build'], { env: { ...env, ASTRO_TELEMETRY_DISABLED: '1' } });
  assert.match(project.read('dist/index.html'), /<p>right<\/p>[^]*console\.log\(42\)/);
});
