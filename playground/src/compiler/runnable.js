// The output as a script for the sandbox: without types, JSX or module syntax.

/** @type {import('../types.js').Tasks['makeRunnable']} */
export async function makeRunnable(language, code, sourceMap) {
  const [{ transform }, { findProbes }] = await Promise.all([
    import('sucrase'),
    import('./probes.js'),
  ]);
  /** @type {import('sucrase').Transform[]} */
  const transforms = [];
  if (language !== 'js') transforms.push('typescript');
  if (language !== 'ts') transforms.push('jsx');
  // Only for a module, since this one also makes the code strict.
  if (/^(import|export)\b(?!\s*[.(])/m.test(code)) transforms.push('imports');
  const result = transform(code, {
    transforms,
    production: true,
    disableESTransforms: true,
    filePath: 'output',
    sourceMapOptions: { compiledFilename: 'script' },
  });
  return {
    script: result.code,
    probes: findProbes(result.code),
    sourceMaps: [JSON.stringify(result.sourceMap), sourceMap],
  };
}
