// `bun --preload sweet-rs/bun/register`: expands files as Bun loads them.
'use strict';

const { Bun } = /** @type {any} */ (globalThis);
if (!Bun) throw new Error('sweet-rs/bun/register runs only in Bun; Node has sweet-rs/register');
Bun.plugin(require('./index.js')());
