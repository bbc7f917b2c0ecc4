// A Babel plugin that makes CommonJS of what the project's own plugins have left a module.
//
// The rewriting is Babel's own. It comes with `@babel/core`, and so with Jest.
'use strict';

const { createRequire } = require('node:module');

const WRAPPER_NAMES = ['exports', 'module', 'require', '__filename', '__dirname'];

/**
 * @param {string} babelJest The file of `babel-jest`.
 * @returns {(babel: any) => object}
 */
function commonJsPlugin(babelJest) {
  const core = createRequire(babelJest).resolve('@babel/core');
  const modules = createRequire(core)('@babel/helper-module-transforms');

  return ({ caller, template, types }) => {
    const runsModules = caller((/** @type {any} */ jest) => Boolean(jest?.supportsStaticESM));

    /** @type {(program: any, source: any, interop?: string) => any} */
    function required(program, source, interop = 'none') {
      const call = template.expression.ast`require(${source})`;
      return modules.wrapInterop(program, call, interop) ?? call;
    }

    /** @param {any} program */
    function convert(program) {
      for (const name of WRAPPER_NAMES) program.scope.rename(name);
      program.traverse({
        /** @param {any} specifier Of `export * as name`, which the rewriting refuses. */
        ExportNamespaceSpecifier({ node: { exported }, parentPath: statement }) {
          const local = program.scope.generateUidIdentifier('namespace');
          const [imported] = statement.replaceWithMultiple([
            types.importDeclaration([types.importNamespaceSpecifier(local)], statement.node.source),
            types.exportNamedDeclaration(null, [
              types.exportSpecifier(types.cloneNode(local), exported),
            ]),
          ]);
          program.scope.registerDeclaration(imported);
        },
        /** @param {any} call */
        CallExpression(call) {
          if (!types.isImport(call.node.callee)) return;
          const load = (/** @type {any} */ source) => required(program, source, 'namespace');
          call.replaceWith(modules.buildDynamicImport(call.node, true, false, load));
        },
      });
      const options = { exportName: 'exports', strictMode: true, importInterop: 'babel' };
      const { meta, headers } = modules.rewriteModuleStatementsAndPrepareHeader(program, options);
      for (const [specifier, source] of meta.source) {
        const value = required(program, types.stringLiteral(specifier), source.interop);
        const statement = template.statement.ast`var ${source.name} = ${value};`;
        headers.push(
          Object.assign(statement, { loc: source.loc }),
          ...modules.buildNamespaceInitStatements(meta, source),
        );
      }
      program.unshiftContainer('body', headers);
    }

    return {
      name: 'sweet-rs-commonjs',
      // Every visitor has run by then, and Jest has yet to put `jest.mock` in front.
      post(/** @type {any} */ { path: program }) {
        if (!runsModules && program.node.body.some(isImportOrExport)) convert(program);
      },
    };
  };
}

/** @param {{ type: string }} node */
const isImportOrExport = ({ type }) => /^(?:Import|Export)\w*Declaration$/.test(type);

module.exports = { commonJsPlugin };
