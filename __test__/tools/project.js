// A user's project in a temporary folder.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const os = require('node:os');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
// On Windows, npm and a package's commands are scripts that Node's own cannot start.
const { sync: spawnSync } = require('cross-spawn');

const ROOT = path.join(__dirname, '..', '..');
const PATIENCE_MS = 120_000;

// A child that inherits this would take itself for a test file.
const { NODE_TEST_CONTEXT: _context, ...env } = process.env;

const made = [];
process.on('exit', () => made.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

class Project {
  /** With `linked`, the checkout stands in for an installed sweet-rs. */
  constructor(files = {}, { linked = true } = {}) {
    this.root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'sweet é ')));
    made.push(this.root);
    this.require = createRequire(this.path('package.json'));
    this.write({ 'package.json': '{ "type": "module" }', ...files });
    if (linked) this.link('sweet-rs', ROOT);
  }

  path(file) {
    return path.join(this.root, file);
  }

  read(file) {
    return fs.readFileSync(this.path(file), 'utf8');
  }

  has(file) {
    return fs.existsSync(this.path(file));
  }

  write(files) {
    for (const [file, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(file)), { recursive: true });
      fs.writeFileSync(this.path(file), content);
    }
  }

  link(name, target = path.join(ROOT, 'node_modules', name)) {
    fs.mkdirSync(path.dirname(this.path(`node_modules/${name}`)), { recursive: true });
    fs.symlinkSync(target, this.path(`node_modules/${name}`), 'junction');
  }

  copyExample(name, to = '.') {
    const filter = (file) => !['node_modules', 'dist', '.expanded'].includes(path.basename(file));
    fs.cpSync(path.join(ROOT, 'examples', name), this.path(to), { recursive: true, filter });
  }

  /** Gives `{ status, stdout, stderr }`. */
  spawn(command, args, options) {
    return spawnSync(command, args, { cwd: this.root, env, encoding: 'utf8', timeout: PATIENCE_MS, ...options });
  }

  /** Gives what a command that must succeed printed. */
  run(command, args, options) {
    const { status, stdout, stderr, error } = this.spawn(command, args, options);
    assert.equal(status, 0, `${command} ${args.join(' ')}\n${error ?? ''}${stdout}${stderr}`);
    return stdout.trim();
  }

  node(...args) {
    return this.run(process.execPath, args);
  }

  get sjsPath() {
    return this.path(`node_modules/sweet-rs/${require('../../package.json').bin.sjs}`);
  }

  sjs(args, options) {
    return this.spawn(process.execPath, [this.sjsPath, ...args], options);
  }
}

/** Waits for a watcher to catch up. */
async function eventually(read, expected, patienceMs = PATIENCE_MS / 2) {
  const holds = (value) => (expected instanceof RegExp ? expected.test(value) : value === expected);
  const deadline = Date.now() + patienceMs;
  let value = await read();
  while (!holds(value) && Date.now() < deadline) {
    await sleep(50);
    value = await read();
  }
  assert.ok(holds(value), `expected ${expected}, but it stayed at ${value}`);
}

module.exports = { Project, ROOT, env, eventually };
