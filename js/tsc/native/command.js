// From tsc's command line to the projects that it asks for. TypeScript parses both.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { checkedName } = require('../../checking/names.js');

/** @import { Session } from './session.js' */
/** @import { Command, Project } from './types.js' */

const BUILD_FLAGS = ['verbose', 'dry', 'force', 'clean', 'stopbuildonerrors', 'builders'];
/** @type {Record<string, string>} */
const SHORT_BUILD_FLAGS = { v: 'verbose', d: 'dry', f: 'force' };

/** These read no source. */
const LEFT_TO_TSC = ['help', 'version', 'init', 'all', 'showConfig'];

/** What the API has no way to print or do. */
const UNAVAILABLE = [
  'diagnostics',
  'extendedDiagnostics',
  'explainFiles',
  'generateTrace',
  'traceResolution',
  'locale',
];

/** @param {string} arg */
const flagOf = (arg) => /^--?(\w+)$/.exec(arg)?.[1].toLowerCase() ?? '';

/**
 * The API does not parse the flags of `--build`.
 * @param {string[]} args Those after `--build`.
 */
function splitBuildFlags(args) {
  const build = new Set();
  const others = [];
  for (let index = 0; index < args.length; index++) {
    const flag = SHORT_BUILD_FLAGS[flagOf(args[index])] ?? flagOf(args[index]);
    if (!BUILD_FLAGS.includes(flag)) {
      others.push(args[index]);
      continue;
    }
    const hasValue = flag === 'builders' || /^(?:true|false)$/.test(args[index + 1]);
    if (!hasValue || args[++index] !== 'false') build.add(flag);
  }
  return { build, others };
}

/**
 * @param {Session} session
 * @param {string[]} args
 * @returns {Command | undefined} Nothing if it is wrong, or has nothing to do with macros.
 */
function parseCommand({ api }, args) {
  const { build, others } = ['b', 'build'].includes(flagOf(args[0] ?? ''))
    ? splitBuildFlags(args.slice(1))
    : { build: undefined, others: args };
  const { options, raw, fileNames, errors } = api.parseCommandLine(others.map(checkedName));
  const asked = new Map(Object.entries(options));
  if (errors.length > 0 || LEFT_TO_TSC.some((flag) => asked.get(flag))) return undefined;
  const unset = Object.entries(raw ?? {}).filter(([, value]) => value === null);
  return { options: { ...options, ...Object.fromEntries(unset) }, inputs: fileNames, build };
}

/** @param {string} place */
const configAt = (place) =>
  fs.statSync(place, { throwIfNoEntry: false })?.isDirectory()
    ? path.join(place, 'tsconfig.json')
    : place;

/**
 * @param {string} folder
 * @returns {string | undefined}
 */
function nearestConfig(folder) {
  if (fs.existsSync(configAt(folder))) return configAt(folder);
  return folder === path.dirname(folder) ? undefined : nearestConfig(path.dirname(folder));
}

/**
 * `null` on the command line takes an option of the configuration back.
 * @type {(options: Project['options']) => Project['options']}
 */
const withoutNulls = (options) =>
  Object.fromEntries(Object.entries(options).filter(([, value]) => value !== null));

/**
 * In the order in which to build them.
 * @param {Session} session
 * @param {Command} command
 * @returns {Project[] | undefined} Nothing if one is missing or they form a circle, which tsc words.
 */
function projectsOf({ api, sources }, { options, inputs, build }) {
  /** @param {string} file */
  const open = (file) => {
    const own = api.parseConfigFile(file);
    const merged = withoutNulls({ ...own.options, ...options });
    const project = { ...own, options: merged, overrides: options };
    sources.addProject(project);
    return project;
  };

  /** Its references are not built, but their macros mean what they meant when they were. */
  const openAlone = (/** @type {string} */ file) => {
    const project = open(file);
    const references = (project.projectReferences ?? []).map((each) => configAt(each.path));
    references.filter(fs.existsSync).forEach(open);
    return project;
  };

  if (!build) {
    const file = options.project ? configAt(options.project) : nearestConfig(process.cwd());
    if (inputs.length === 0) return file && fs.existsSync(file) ? [openAlone(file)] : undefined;
    if (options.project || (file && !options.ignoreConfig)) return undefined;
    return [{ options: withoutNulls(options), fileNames: inputs, errors: [] }];
  }

  /** @type {Map<string, Project>} */
  const ordered = new Map();
  /** @type {(place: string, above: string[]) => boolean} */
  const visit = (place, above) => {
    const file = configAt(path.resolve(place));
    if (ordered.has(file)) return true;
    if (above.includes(file) || !fs.existsSync(file)) return false;
    const project = open(file);
    const references = project.projectReferences ?? [];
    if (!references.every((reference) => visit(reference.path, [...above, file]))) return false;
    ordered.set(file, project);
    return true;
  };
  const isSound = (inputs.length > 0 ? inputs : ['.']).every((place) => visit(place, []));
  return isSound ? [...ordered.values()] : undefined;
}

module.exports = { UNAVAILABLE, configAt, parseCommand, projectsOf };
