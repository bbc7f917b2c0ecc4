// Sources that several test files share.
'use strict';

const scale = (factor) => `export macro scale { rule { ($e:expr) } => { $e * ${factor} } }\n`;

/** Two packages with private helpers: one of each kind of macro module. The second has a CommonJS dependency. */
const packages = {
  'node_modules/tidy/package.json': '{ "name": "tidy", "version": "1.0.0", "type": "module", "exports": { "./macros": "./src/macros.sjs" } }',
  'node_modules/tidy/src/macros.sjs': `
    const clean = (text) => text.trim();
    export macro tidy { rule { ($e:expr) } => { clean($e) } }`,
  'node_modules/loud/package.json': '{ "name": "loud", "version": "1.0.0", "type": "module", "main": "index.js" }',
  'node_modules/loud/index.js': `"lang sweet.js";
    import upper from 'upper';
    export macro loud { rule { ($e:expr) } => { upper($e) } }`,
  'node_modules/loud/node_modules/upper/package.json': '{ "name": "upper", "version": "1.0.0" }',
  'node_modules/loud/node_modules/upper/index.js': 'module.exports = (text) => text.toUpperCase();',
};

const usesPackages = `
  import { tidy } from 'tidy/macros';
  import { loud } from 'loud';
  export const result = loud(tidy('  a ')) + '!';`;

/** `main.js` depends on a macro, on that module's helper and on a file that a macro reads. */
const watched = {
  files: {
    'lib.sjs': `const unit = 'px';\n${scale(2)}export macro px { rule { ($e:expr) } => { $e + unit } }`,
    'embed.sjs': 'export macro embed { case { _ } => { return #{ ${ String(readFile("./data/word.txt")) } }; } }',
    'data/word.txt': 'one',
    'plain.js': 'export const late = (n) => n;',
    'main.js': `
      import { scale, px } from './lib.sjs';
      import { embed } from './embed.sjs';
      import { late } from './plain.js';
      export const result = [px(scale(5)), embed, late(1)].join(' ');
      console.log(result);`,
  },
  first: '10px one 1',
  /** Each edit, and what `main.js` then gives. */
  edits: [
    [{ 'lib.sjs': `const unit = 'px';\n${scale(30)}export macro px { rule { ($e:expr) } => { $e + unit } }` }, '150px one 1'],
    [{ 'data/word.txt': 'three' }, '150px three 1'],
    [{ 'plain.js': '"lang sweet.js";\nexport macro late { rule { ($e:expr) } => { -$e } }' }, '150px three -1'],
    [{ 'embed.sjs': 'export macro embed { rule { $x:nonsense } => { 1 } }' }, /nonsense/],
    [{ 'embed.sjs': 'export macro embed { rule {} => { "mended" } }' }, '150px mended -1'],
  ],
};

const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');

/** Macros with each of the effects. `asset name = "file" "text"` imports the default of an asset. */
const EFFECTS = `
export macro sheet { case { _ $text:str } => { return #{ import \${ emitAsset("style.css", unwrapSyntax(#{ $text })) }; }; } }
export macro asset { case { _ $name:ident = $file:str $text:str } => {
  return #{ import $name from \${ emitAsset(unwrapSyntax(#{ $file }), unwrapSyntax(#{ $text })) }; };
} }
export macro specifier { case { _ ($file:str, $text:str) } => { return #{ \${ emitAsset(unwrapSyntax(#{ $file }), unwrapSyntax(#{ $text })) } }; } }
export macro t { case { _ ($text:str) } => { addMetadata("messages", unwrapSyntax(#{ $text })); return #{ $text }; } }
export macro old { case { $name } => { warn("old is going away", #{ $name }); return #{ 0 }; } }
export macro mode { case { _ } => { return #{ \${ readEnv("SWEET_MODE") ?? "none" } }; } }
export macro modeSheet { case { _ } => { return #{ import \${ emitAsset("mode.css", "." + readEnv("SWEET_MODE") + " { top: 0 }") }; }; } }
export macro checked { case { _ } => { return #{ \${ isChecking() } }; } }
export macro here { case { _ } => { return #{ \${ "line " + useLocation().line } }; } }
`;

/** The files of a project whose `file` has those macros, from its second line on. */
const withEffects = (file, text) => ({
  [file.replace(/[^/]+$/, 'effects.sjs')]: EFFECTS,
  [file]: `import { sheet, asset, specifier, t, old, mode, modeSheet, checked, here } from "./effects.sjs";\n${text}`,
});

/** `src/<main>` prints `1 2 3 4 5`, from JSON assets that are imported in each way, one by an installed package's helper. */
const withJsonAssets = (main) => ({
  'node_modules/data/package.json': '{ "name": "data", "version": "1.0.0", "type": "module", "exports": "./index.sjs" }',
  'node_modules/data/index.sjs': `
    export macro added { case { _ $text } => { return #{ \${ addImport(emitAsset("a.json", unwrapSyntax(#{ $text })), "default") } }; } }
    export macro typed { case { _ $name } => { return #{ import $name from \${ emitAsset("b.json", "2") } with { type: "json" }; }; } }
    export macro later { case { _ } => { return #{ import(\${ emitAsset("c.json", "3") }) }; } }
    export macro listed { case { _ $name } => { return #{ import { default as $name } from \${ emitAsset("d.json", "4") }; }; } }
    const five = added "5";
    export macro helped { rule {} => { five } }`,
  [`src/${main}`]: `import { added, typed, later, listed, helped } from "data";
    typed two
    listed four
    later.then((three) => console.log(added "1", two, three.default, four, helped));`,
});

/** Makes a project a copy of examples/macro-kit, with its dependencies. */
function macroKit(project) {
  project.copyExample('macro-kit');
  for (const name of ['vite', 'typescript', 'react', 'react-dom', '@types/node', '@types/react', '@types/react-dom']) project.link(name);
  return project;
}

module.exports = { macroKit, withEffects, withJsonAssets, packages, scale, usesPackages, utf16, watched };
