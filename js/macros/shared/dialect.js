'use strict';

/** @param {string | null} file */
const isTypeScript = (file) => /\.(?:[cm]?ts|tsx)$/.test(file ?? '');

module.exports = { isTypeScript };
