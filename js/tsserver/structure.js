// Outlines, folds, inlay hints and colours.
'use strict';

const { mentionsIn, ownDefinitions } = require('../editor/mentions.js');
const { distinct } = require('../editor/spans.js');
const { extentOf, foldsOf, hintOffset } = require('../editor/structure.js');
const { spanOf, textSpanOf } = require('./host.js');
const { MACRO } = require('./places.js');

/** @import * as ts from 'typescript' */
/** @import { View } from '../checking/view.js' */
/** @import { Host } from './host.js' */

/** The classification of a function. The format has none for a macro. */
const MACRO_CLASS = (10 + 1) << 8;

/** @param {Host} host */
function structure(host) {
  const { inner, typescript } = host;

  /**
   * An item that a macro has named leaves its children in its place.
   * @type {(view: View, name: string, items?: ts.NavigationTree[]) => ts.NavigationTree[]}
   */
  function writtenItems(view, name, items = []) {
    const written = items.flatMap((item) => {
      const childItems = writtenItems(view, name, item.childItems);
      const start = { start: item.spans[0].start, length: 1 };
      const anchor = host.written(name, item.nameSpan ?? start);
      if (!anchor) return childItems;
      const nameSpan = item.nameSpan && anchor;
      const [first, ...rest] = item.spans.map((span) => host.span(name, span));
      const isPlainVariable = childItems.length === 0 && /^(const|let|var)$/.test(item.kind);
      const extent = extentOf(view, { span: spanOf(first), name: spanOf(anchor), isPlainVariable });
      const spans = [textSpanOf(extent), ...rest];
      return [{ ...item, text: host.mapper.reword(name, item.text), spans, nameSpan, childItems }];
    });
    return distinct(written, ({ text, nameSpan, spans }) => [text, nameSpan ?? spans]);
  }

  /** @type {ts.LanguageService['getNavigationTree']} */
  function getNavigationTree(name) {
    const [view, tree] = [host.viewOf(name), inner.getNavigationTree(name)];
    if (!view) return tree;
    const macros = ownDefinitions(view).map((each) => ({
      text: each.macro,
      kind: MACRO,
      kindModifiers: '',
      spans: [textSpanOf(each)],
      nameSpan: textSpanOf(each.name),
    }));
    const childItems = [...macros, ...writtenItems(view, name, tree.childItems)];
    return { ...tree, spans: [{ start: 0, length: view.source.length }], childItems };
  }

  return {
    getNavigationTree,

    /** @type {ts.LanguageService['getNavigationBarItems']} */
    getNavigationBarItems(name) {
      if (!host.viewOf(name)) return inner.getNavigationBarItems(name);
      /** @type {(item: ts.NavigationTree, indent: number) => ts.NavigationBarItem} */
      const barItem = (item, indent) => ({
        ...item,
        childItems: [],
        indent,
        bolded: false,
        grayed: false,
      });
      /** @type {(item: ts.NavigationTree, indent: number) => ts.NavigationBarItem[]} */
      const flat = ({ childItems = [], ...item }, indent) => [
        { ...barItem(item, indent), childItems: childItems.map((child) => barItem(child, 0)) },
        ...childItems
          .filter((child) => child.childItems?.length)
          .flatMap((child) => flat(child, indent + 1)),
      ];
      return flat(getNavigationTree(name), 0);
    },

    /** @type {ts.LanguageService['getOutliningSpans']} */
    getOutliningSpans(name) {
      const [view, found] = [host.viewOf(name), inner.getOutliningSpans(name)];
      if (!view) return found;
      const mapped = found
        .filter(({ textSpan }) => host.written(name, { start: textSpan.start, length: 1 }))
        .map((each) => host.mapped(name, each));
      const own = foldsOf(view)
        .map(textSpanOf)
        .map((textSpan) => ({
          textSpan,
          hintSpan: textSpan,
          bannerText: '...',
          autoCollapse: false,
          kind: typescript.OutliningSpanKind.Code,
        }));
      return distinct([...own, ...mapped], ({ textSpan, kind }) => [spanOf(textSpan).end, kind]);
    },

    /** @type {ts.LanguageService['provideInlayHints']} */
    provideInlayHints(name, span, preferences) {
      const projection = host.projectionOf(name);
      const found = host.mapped(
        name,
        inner.provideInlayHints(name, host.cover(name, span), preferences),
      );
      if (!projection) return found;
      const hints = found.flatMap((hint) => {
        const position = hintOffset(projection, hint.position);
        return position === undefined ? [] : [{ ...hint, position }];
      });
      return distinct(hints, ({ position }) => position);
    },

    /** @type {ts.LanguageService['getEncodedSemanticClassifications']} */
    getEncodedSemanticClassifications(name, span, format) {
      const view = host.viewOf(name);
      const found = inner.getEncodedSemanticClassifications(name, host.cover(name, span), format);
      if (!view) return found;
      /** @type {Map<number, number[]>} */
      const tokens = new Map();
      const hasFunctions = format === typescript.SemanticClassificationFormat.TwentyTwenty;
      for (const { start, end } of hasFunctions ? mentionsIn(view) : [])
        tokens.set(start, [start, end - start, MACRO_CLASS]);
      for (let at = 0; at < found.spans.length; at += 3) {
        const [start, length, kind] = found.spans.slice(at, at + 3);
        const written = host.written(name, { start, length });
        if (written && !tokens.has(written.start))
          tokens.set(written.start, [written.start, written.length, kind]);
      }
      const wanted = [...tokens.values()].filter(([start]) =>
        typescript.textSpanContainsPosition(span, start),
      );
      return { ...found, spans: wanted.sort((a, b) => a[0] - b[0]).flat() };
    },
  };
}

module.exports = { structure };
