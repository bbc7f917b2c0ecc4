'lang sweet.js';

export { css } from './css.js';
export { (@derive) } from './derive.js';
export { For, If } from './flow.js';
export { t } from './t.js';
export { Eq, Json } from './traits.js';
