// A user's project that has sweet-rs and some of this folder's tools.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { Project, ROOT, env, eventually } = require('../__test__/tools/project.js');

const tool = (file) => path.join(__dirname, 'node_modules', file);
const answer = (value) => `export macro answer { rule {} => { ${value} } }\n`;

/** A file's content that is not text is written as JSON. */
function projectWith(tools, files, options) {
  const texts = Object.entries(files).map(([name, content]) => [name, typeof content === 'string' ? content : JSON.stringify(content)]);
  const project = new Project(Object.fromEntries(texts), options);
  for (const name of tools) project.link(name, tool(name));
  return project;
}

/** Gives the tarball's path. It packs a copy, since some versions of npm run `prepare` whatever they are told. */
function pack() {
  const { scripts: _scripts, ...manifest } = require('../package.json');
  const copy = projectWith([], { 'package.json': manifest }, { linked: false });
  for (const name of fs.readdirSync(ROOT).filter((entry) => /^js$|^LICENSE$|^README|\.node$/.test(entry)))
    fs.cpSync(fs.realpathSync(path.join(ROOT, name)), copy.path(name), { recursive: true });
  return copy.path(copy.run('npm', ['pack', '--silent']));
}

module.exports = { answer, env, eventually, pack, projectWith, tool };
