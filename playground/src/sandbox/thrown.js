// Inside the sandbox: where in the script a value was thrown.
//
// An `Error` has its stack, and the engine gives the place of a throw that no promise catches. Any
// other value is noted as it is thrown or rejected with, and looked up when it turns out uncaught.

/** @import { Position } from '../types.js' */

export const SCRIPT_NAME = 'playground-program.js';
const WRAPPER_LINES = 2;
const STACK_FRAME = new RegExp(`${SCRIPT_NAME}:(\\d+):(\\d+)`, 'g');
const MAX_NOTED_VALUES = 1000;

/** @type {Map<unknown, Map<number, Position>>} By value, then by line. */
const placesOfValues = new Map();
/** @type {WeakMap<object, Position | undefined>} Exact, where equal values are not. */
const placesOfPromises = new WeakMap();
/** @type {Map<number, Position | undefined>} Kept, since taking a stack would slow a loop. */
const placesOfThrows = new Map();

/**
 * @param {number} line Of the wrapped script.
 * @param {number} column
 */
const inScript = (line, column) =>
  line > WRAPPER_LINES ? { line: line - WRAPPER_LINES, column } : undefined;

/**
 * The innermost place of the script in an error's stack.
 * @param {unknown} error
 */
export function placeOfError(error) {
  const stack = error instanceof Error ? String(error.stack) : '';
  const frames = [...stack.matchAll(STACK_FRAME)];
  return frames.map(([, line, column]) => inScript(+line, +column)).find(Boolean);
}

const currentPlace = () => placeOfError(new Error());

/**
 * @param {unknown} value
 * @param {Position | undefined} place
 */
function noteValue(value, place) {
  if (!place) return;
  const places = placesOfValues.get(value) ?? new Map();
  placesOfValues.set(value, places.set(place.line, place));
  if (placesOfValues.size > MAX_NOTED_VALUES)
    placesOfValues.delete(placesOfValues.keys().next().value);
}

/** @param {unknown} reason */
function noteRejection(reason) {
  const place = reason instanceof Error ? undefined : currentPlace();
  noteValue(reason, place);
  return place;
}

/** @type {(reject: (reason: unknown) => void) => typeof reject} */
const noting = (reject) => (reason) => {
  noteRejection(reason);
  reject(reason);
};

export function watchThrows() {
  const BuiltInPromise = Promise;
  const { reject, withResolvers } = Promise;
  Promise.reject = function (reason) {
    const promise = reject.call(this, reason);
    placesOfPromises.set(promise, noteRejection(reason));
    return /** @type {Promise<never>} */ (promise);
  };
  Promise.withResolvers = function () {
    const resolvers = /** @type {PromiseWithResolvers<any>} */ (withResolvers.call(this));
    return { ...resolvers, reject: noting(resolvers.reject) };
  };
  // probes.js puts the calls of these into the script.
  Object.assign(self, {
    /** @type {(statement: number, value: unknown) => unknown} */
    __thrown(statement, value) {
      if (!placesOfThrows.has(statement)) placesOfThrows.set(statement, currentPlace());
      noteValue(value, placesOfThrows.get(statement));
      return value;
    },
    /** @type {(callee: unknown, executor: unknown) => unknown} */
    __executor: (callee, executor) =>
      callee === BuiltInPromise && typeof executor === 'function'
        ? (/** @type {any} */ resolve, /** @type {any} */ fail) => executor(resolve, noting(fail))
        : executor,
  });
}

/**
 * There are several if the same value was thrown on several lines.
 * @param {unknown} thrown
 * @param {ErrorEvent | PromiseRejectionEvent} event
 * @returns {Position[]}
 */
export function placesOfUncaught(thrown, event) {
  const place =
    placeOfError(thrown) ??
    ('promise' in event
      ? placesOfPromises.get(event.promise)
      : event.filename === SCRIPT_NAME && inScript(event.lineno, event.colno));
  return place ? [place] : [...(placesOfValues.get(thrown)?.values() ?? [])];
}
