import { mergeConfig } from 'vitest/config';
import vite from './vite.config.ts';

export default mergeConfig(vite, { test: { coverage: { include: ['src/**/*.tsx'] } } });
