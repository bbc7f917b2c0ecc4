// Values as the console shows them, much as Node does.

const MAX_DEPTH = 4;
const MAX_ITEMS = 100;
const LINE_WIDTH = 72;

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
 * @param {any} value
 * @param {unknown[]} [ancestors]
 * @returns {string}
 */
export function inspect(value, ancestors = []) {
  if (typeof value === 'string')
    return `'${JSON.stringify(value)
      .slice(1, -1)
      .replace(/\\"|\\.|'/g, (text) => ({ '\\"': '"', "'": "\\'" })[text] ?? text)}'`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return `[Function: ${value.name || '(anonymous)'}]`;
  if (typeof value !== 'object' || value === null)
    return Object.is(value, -0) ? '-0' : String(value);
  if (value instanceof Error || value instanceof RegExp || value instanceof Markup)
    return String(value);
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
  if (ancestors.includes(value)) return '[Circular]';

  const name = Object.getPrototypeOf(value)?.constructor?.name || 'Object';
  if (ancestors.length > MAX_DEPTH) return `[${name}]`;
  const show = (/** @type {unknown} */ item) => inspect(item, [...ancestors, value]);
  /** @type {<T>(items: T[], describe: (item: T) => string) => string[]} */
  const first = (items, describe) => [
    ...Array.from(items.slice(0, MAX_ITEMS), describe),
    ...(items.length > MAX_ITEMS ? [`… ${items.length - MAX_ITEMS} more`] : []),
  ];

  if (Array.isArray(value)) return list('[', first(value, show), ']');
  if (value instanceof Set) return list(`${name}(${value.size}) {`, first([...value], show), '}');
  if (value instanceof Map)
    return list(
      `${name}(${value.size}) {`,
      first([...value], ([key, item]) => `${show(key)} => ${show(item)}`),
      '}',
    );
  const properties = first(
    Object.entries(Object.getOwnPropertyDescriptors(value)).filter(
      ([, { enumerable }]) => enumerable,
    ),
    ([key, property]) => {
      return `${/^[a-z_$][\w$]*$/i.test(key) ? key : show(key)}: ${property.get ? '[Getter]' : show(property.value)}`;
    },
  );
  return list(name === 'Object' ? '{' : `${name} {`, properties, '}');
}
