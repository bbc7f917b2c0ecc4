// What the features for navigating share: places as tsserver has them.
'use strict';

const { nameOf, textSpanOf } = require('./host.js');

/** @import * as ts from 'typescript' */
/** @import { Definition, Description, Excerpt } from '../editor/types.js' */
/** @import { Host } from './host.js' */

const MACRO = /** @type {ts.ScriptElementKind} */ ('function');

/** @param {Description} description */
const partsOf = ({ signature, documentation }) => ({
  displayParts: [{ text: signature, kind: 'text' }],
  documentation: documentation ? [{ text: documentation, kind: 'text' }] : [],
});

/** @param {Host} host */
function placesIn(host) {
  const { service, project } = host;

  /** @type {(name: string, offset: number) => ReturnType<typeof service.mentionAt>} */
  const mentionAt = (name, offset) => host.viewOf(name) && service.mentionAt(name, offset);

  /** @param {Excerpt} excerpt */
  function placeOf(excerpt) {
    const fileName = nameOf(excerpt.file);
    // tsserver counts lines only in the files that it knows, and a program lacks macro modules.
    /** @type {any} */ (project.projectService).getOrCreateScriptInfoNotOpenedByClient(
      fileName,
      project.getCurrentDirectory(),
      project,
      false,
    );
    return { fileName, textSpan: textSpanOf(excerpt) };
  }

  /** @param {Definition} definition */
  const infoOn = ({ file, name, macro }) => ({
    ...placeOf({ file, ...name }),
    kind: MACRO,
    name: macro,
    containerKind: /** @type {ts.ScriptElementKind} */ (''),
    containerName: '',
  });

  /**
   * The answers at each copy of an offset, together.
   * @template Item
   * @param {string} name
   * @param {number} offset
   * @param {(position: number) => readonly Item[] | undefined} ask
   */
  function all(name, offset, ask) {
    const answers = host.positionsOf(name, offset).map(ask);
    return answers.some(Boolean) ? answers.flatMap((each) => each ?? []) : undefined;
  }

  return { mentionAt, placeOf, infoOn, all };
}

module.exports = { MACRO, partsOf, placesIn };
