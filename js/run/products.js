// The `assets` and `metadata` of a result.
'use strict';

/** @import { Asset, Product } from '../protocol/index.js' */

/**
 * @param {string[]} products Those that count, from the report.
 * @param {Asset[]} emitted
 * @param {string} [code]
 */
function gatherProducts(products, emitted, code) {
  const specifiers = new Set();
  /** @type {Map<string, unknown[]>} */
  const lists = new Map();
  for (const text of products) {
    /** @type {Product} */
    const product = JSON.parse(text);
    if ('asset' in product) specifiers.add(product.asset);
    else if (lists.has(product.key)) lists.get(product.key)?.push(...product.metadata);
    else lists.set(product.key, product.metadata);
  }
  // A macro may remember a specifier from a use that was only tried.
  const assets = emitted.filter(
    ({ specifier }) => specifiers.has(specifier) || code?.includes(`"${specifier}"`),
  );
  return { assets, metadata: Object.fromEntries(lists) };
}

module.exports = { gatherProducts };
