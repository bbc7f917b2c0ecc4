import assert from 'node:assert/strict';
import { test } from 'node:test';
import { (@derive), Eq, Json } from 'example-kit';
import { expand } from './expand.js';

@derive(Eq, Json)
interface Shape {
  label?: string;
  rings: Point[][];
}

@derive(Eq, Json)
interface Point {
  x: number;
  y: number;
}

const shape = (x: unknown) => ({ rings: [[{ x, y: 2 }]] }) as Shape;

test('Eq compares every field, at any depth', () => {
  assert.ok(Shape.equals(shape(1), shape(1)));
  assert.ok(!Shape.equals(shape(1), shape(2)));
  assert.ok(!Shape.equals(shape(1), { ...shape(1), label: 'a' }));
  // @ts-expect-error: a point is no shape.
  assert.throws(() => Shape.equals({ x: 1, y: 2 }, shape(1)));
});

test('Json takes the fields of the type, and says where one is wrong', () => {
  assert.deepEqual(Shape.fromJson({ ...shape(1), other: true }), shape(1));
  assert.throws(() => Shape.fromJson(shape('1')), /\$\.rings\[0\]\[0\]\.x: expected number/);
});

test('what cannot be derived is an error at its place', () => {
  assert.throws(() => expand('@derive(Eq) interface A { a: 1 | 2 }'), /2:30: derive: cannot/);
  assert.throws(() => expand('@derive(Eq) interface A { a: Set<A> }'), /2:30: derive: cannot/);
  assert.throws(() => expand('@derive(Eq) class A {}'), /2:13: derive: expected an interface/);
});
