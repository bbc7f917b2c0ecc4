import type { FormEvent } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { expect, test, vi } from 'vitest';
import { App } from '../src/App';
import { submit } from '../src/macros';

test('the app starts with no tasks, and shows all', () => {
  const html = renderToStaticMarkup(<App />);
  expect(html).toContain('0 left');
  expect(html).toContain('<button aria-pressed="true">all</button>');
  expect(html).toContain('<button aria-pressed="false">done</button>');
});

test('submit runs its block, and keeps the browser on the page', () => {
  const save = vi.fn();
  const preventDefault = vi.fn();
  const handler = submit {
    save();
  };
  handler({ preventDefault } as unknown as FormEvent);
  expect(save).toHaveBeenCalledOnce();
  expect(preventDefault).toHaveBeenCalledOnce();
});
