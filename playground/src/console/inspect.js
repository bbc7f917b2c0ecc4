// Values as the console shows them, much as Node does.

const MAX_DEPTH = 4;
const MAX_ITEMS = 100;
const LINE_WIDTH = 72;
/** @type {Map<unknown, boolean>} Whether these are listed after an error's name and message. */
const ERROR_KEYS = new Map(
  Object.entries({ name: false, message: false, cause: true, errors: true }),
);

/** A JSX element. A fragment has the empty tag. */
export class Markup {
  /**
   * @param {string} tag
   * @param {object} props
   * @param {unknown[]} children
   */
  constructor(tag, props, children) {
    this.tag = tag;
    this.props = props;
    this.children = children;
  }

  toString() {
    const attributes = Object.entries(this.props).map(
      ([name, value]) =>
        ` ${name}=${typeof value === 'string' ? `"${value}"` : `{${inspect(value)}}`}`,
    );
    const content = this.children
      .flat(Infinity)
      .filter((child) => child != null && typeof child !== 'boolean')
      .join('');
    return this.tag ? `<${this.tag}${attributes.join('')}>${content}</${this.tag}>` : content;
  }
}

/**
 * @param {string} open
 * @param {string[]} items
 * @param {string} close
 */
function list(open, items, close) {
  if (items.length === 0) return open + close;
  const line = `${open} ${items.join(', ')} ${close}`;
  if (line.length <= LINE_WIDTH && !line.includes('\n')) return line;
  return `${open}\n  ${items.join(',\n').replaceAll('\n', '\n  ')}\n${close}`;
}

/**
 * @template T
 * @param {{ length: number, slice(from: number, to: number): ArrayLike<T> }} items
 * @param {(item: T, index: number) => string} describe
 */
function first(items, describe) {
  const shown = Array.from(items.slice(0, MAX_ITEMS), describe);
  return items.length > MAX_ITEMS ? [...shown, `… ${items.length - MAX_ITEMS} more`] : shown;
}

/** @param {string} text */
function quote(text) {
  const escaped = JSON.stringify(text).slice(1, -1);
  return `'${escaped.replace(/\\"|\\.|'/g, (part) => ({ '\\"': '"', "'": "\\'" })[part] ?? part)}'`;
}

/**
 * Getters are not called.
 * @param {object} value
 * @param {(item: unknown) => string} show
 */
function propertiesOf(value, show) {
  /** @type {Record<string | symbol, PropertyDescriptor>} */
  const all = Object.getOwnPropertyDescriptors(value);
  const isShown = (/** @type {string | symbol} */ key) =>
    (value instanceof Error ? ERROR_KEYS.get(key) : undefined) ?? all[key].enumerable;
  return first(Reflect.ownKeys(all).filter(isShown), (key) => {
    const { get, set, value: item } = all[key];
    const label = typeof key === 'string' && /^[a-z_$][\w$]*$/i.test(key) ? key : show(key);
    return `${label}: ${get ? '[Getter]' : set ? '[Setter]' : show(item)}`;
  });
}

/**
 * An object whose contents are not its properties, if it takes only a word or two.
 * @param {any} value
 * @param {string} name Of its class.
 */
function inBrief(value, name) {
  const isOneOf = (/** @type {Function[]} */ ...kinds) => kinds.some((is) => value instanceof is);
  if (isOneOf(RegExp, Markup)) return String(value);
  if (isOneOf(Date)) return value.toJSON() ?? 'Invalid Date';
  if (isOneOf(Number, String, Boolean)) return `[${name}: ${inspect(value.valueOf())}]`;
  if (isOneOf(URL, URLSearchParams)) return `${name} { ${quote(String(value))} }`;
  if (isOneOf(ArrayBuffer, DataView)) return `${name} { byteLength: ${value.byteLength} }`;
  if (isOneOf(Promise, WeakMap, WeakSet, WeakRef)) return `${name} { <unknown> }`;
  if (typeof value.next === 'function' && value[Symbol.toStringTag])
    return `[${value[Symbol.toStringTag]}]`;
}

/**
 * @param {any} value
 * @param {unknown[]} [ancestors]
 * @returns {string}
 */
export function inspect(value, ancestors = []) {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') {
    const isClass = /^class\b(?!\s*\()/.test(Function.prototype.toString.call(value));
    return `[${isClass ? 'class' : 'Function:'} ${value.name || '(anonymous)'}]`;
  }
  if (typeof value !== 'object' || value === null)
    return Object.is(value, -0) ? '-0' : String(value);
  if (ancestors.includes(value)) return '[Circular]';

  const name = Object.getPrototypeOf(value)?.constructor?.name || 'Object';
  const brief = inBrief(value, name);
  if (brief !== undefined) return brief;
  if (ancestors.length > MAX_DEPTH) return `[${name}]`;
  const show = (/** @type {unknown} */ item) => inspect(item, [...ancestors, value]);

  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const items = first(/** @type {unknown[]} */ (value), (item, index) =>
      index in value ? show(item) : '<empty>',
    );
    return list(name === 'Array' ? '[' : `${name} [`, items, ']');
  }
  if (value instanceof Set) return list(`${name}(${value.size}) {`, first([...value], show), '}');
  if (value instanceof Map) {
    const entries = first([...value], ([key, item]) => `${show(key)} => ${show(item)}`);
    return list(`${name}(${value.size}) {`, entries, '}');
  }
  const properties = propertiesOf(value, show);
  if (value instanceof Error)
    return properties.length > 0 ? list(`${value} {`, properties, '}') : String(value);
  return list(name === 'Object' ? '{' : `${name} {`, properties, '}');
}
