// The playground's stops, for a kind of package that it does not bundle.
'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const sweet = require('sweet-rs');
const { Project } = require('./tools/project.js');

test("a fold has a stop on each side of the user's steps between, and opens as one", async () => {
  const { findFolds, stopsOf, subjectOf } = await import('../playground/src/stepper/stops.js');
  const project = new Project({ 'kit.sjs': 'macro keep { rule { $x } => { $x } }\nexport macro boxed { rule { $x } => { keep [keep $x, keep $x] } }' });
  const source = 'import { boxed } from "./kit.sjs";\nmacro one { rule {} => { 1 } }\nconst a = boxed (0), b = one;';
  const inPlayground = (place) => ({ ...place, file: path.basename(place.file) });
  const steps = sweet.trace(source, { filename: project.path('main.js') }).steps
    .map((step) => ({ ...step, use: inPlayground(step.use), rule: { place: inPlayground(step.rule.place) } }));
  const folds = findFolds(steps);
  const stops = () => stopsOf(folds).slice(1).map((stop) => `${steps[subjectOf(stop)].macro} ${stop.to - stop.from}`);

  assert.deepEqual(stops(), ['boxed 2', 'one 1', 'boxed 2']);
  folds[0].isOpen = true;
  assert.deepEqual(stops(), ['boxed 1', 'keep 1', 'one 1', 'keep 1', 'keep 1']);
});
