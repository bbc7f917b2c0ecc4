// The function that makes the error of a failed `assert` or `invariant`. A file gets it once.
'use strict';

const { isTypeScript } = require('../shared/dialect.js');

/**
 * It gives a line to each part that was reached. Functions and namespaces such as `Math` say
 * nothing. `room` bounds the work on a large value, of which only the start is shown.
 * @param {string | null} file
 */
function failureSource(file) {
  const any = isTypeScript(file) ? ': any' : '';
  return String.raw`(message${any}, test${any}, sources${any}, values${any}) => {
  let room = 0;
  const show = (value${any}, holders${any})${any} => {
    if (room-- < 0) return "...";
    if (typeof value === "string") return JSON.stringify(value);
    if (typeof value === "bigint") return value + "n";
    if (typeof value === "function") return "[Function]";
    if (Object.is(value, -0)) return "-0";
    if (Object(value) !== value || value instanceof Error || value instanceof RegExp) return String(value);
    if (holders.includes(value)) return "[Circular]";
    const inner = (item${any}) => show(item, [...holders, value]);
    if (Array.isArray(value)) return "[" + value.slice(0, 200).map(inner) + "]";
    const name = value.constructor?.name ?? "Object";
    if (value instanceof Map || value instanceof Set) return name + "(" + inner(Array.from(value)) + ")";
    if (typeof value.toJSON === "function") return name + "(" + inner(value.toJSON()) + ")";
    const fields = Object.keys(value).slice(0, 200).map((key) => JSON.stringify(key) + ":" + inner(value[key]));
    return (name === "Object" ? "{" : name + " {") + fields + "}";
  };
  const lines = new Set([message + ": " + test]);
  values.forEach((value${any}, index${any}) => {
    if (typeof value === "function" || [Math, JSON, Reflect].includes(value)) return;
    let shown = "[Unreadable]";
    room = 200;
    try { shown = show(value, []); } catch {}
    lines.add(sources[index] + ": " + shown.replace(/^([^]{200})[^]+/, "$1..."));
  });
  return Object.assign(new Error(Array.from(lines).join("\n  ")), { name: "AssertionError" });
}`;
}

module.exports = { failureSource };
