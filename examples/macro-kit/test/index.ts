import './css.test.js';
import './derive.test.js';
import './flow.test.js';
import './t.test.js';
