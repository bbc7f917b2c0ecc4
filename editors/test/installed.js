// The editors that .ci/install-editors fetches, and a project to open in them.
'use strict';

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const tools = require('../../__test__/tools/project.js');

const { Project, ROOT, env } = tools;
const PATIENCE_MS = 180_000;

const PREFIX = path.join(ROOT, 'target/editors');
const VSCODE = path.join(PREFIX, 'share/code-server/lib/vscode');
const SCREENSHOTS = path.join(ROOT, 'target/screenshots');

if (!fs.existsSync(VSCODE)) throw new Error('Run `sh .ci/install-editors` first.');

const program = (name) => path.join(PREFIX, 'bin', name);

/** A home of its own keeps an editor from the settings of whoever runs the tests. */
function newHome(files) {
  // Unlike a project's, this path has no space, which code-server's launcher would split.
  const home = fs.mkdtempSync(path.join(os.tmpdir(), 'sweet-editor-'));
  process.on('exit', () => fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 }));
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(home, file)), { recursive: true });
    fs.writeFileSync(path.join(home, file), text);
  }
  const inherited = Object.entries(env).filter(([name]) => !/^(XDG_|VSCODE_|TMUX|NVIM)/.test(name));
  const offline = { npm_config_offline: 'true', npm_config_update_notifier: 'false' };
  return { home, env: { ...Object.fromEntries(inherited), ...offline, HOME: home } };
}

/** A copy of the fixture, with sweet-rs and TypeScript 7 installed. */
function newProject(files = {}) {
  const project = new Project();
  fs.cpSync(path.join(__dirname, 'fixtures'), project.root, { recursive: true });
  project.write(files);
  project.link('typescript', path.join(ROOT, 'node_modules/typescript-7'));
  const server = path.join(ROOT, require('../../package.json').bin['sweet-language-server']);
  project.link('.bin/sweet-language-server', server);
  return project;
}

/** The manual's block in that language, so that an editor is set up as it says. */
function documented(language) {
  const page = fs.readFileSync(path.join(ROOT, 'docs/editors.md'), 'utf8');
  return new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'm').exec(page)[1];
}

const eventually = (read, expected) => tools.eventually(read, expected, PATIENCE_MS);

module.exports = {
  PATIENCE_MS,
  SCREENSHOTS,
  VSCODE,
  documented,
  eventually,
  newHome,
  newProject,
  program,
};
