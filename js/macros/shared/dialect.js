'use strict';

/** @param {string | null} file */
const isTypeScript = (file) => /\.(?:[cm]?ts|tsx)$/i.test(file ?? '');

module.exports = { isTypeScript };
