// Light or dark: as the system says, until the visitor chooses.

import { byId } from './dom.js';
import { recall, remember } from './storage.js';

export function setUpTheme() {
  const { dataset } = document.documentElement;
  const chosen = recall('theme');
  if (chosen === 'light' || chosen === 'dark') dataset.theme = chosen;

  byId('theme').addEventListener('click', () => {
    const isDark = dataset.theme
      ? dataset.theme === 'dark'
      : matchMedia('(prefers-color-scheme: dark)').matches;
    dataset.theme = isDark ? 'light' : 'dark';
    remember('theme', dataset.theme);
  });
}
