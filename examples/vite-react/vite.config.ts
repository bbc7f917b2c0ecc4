import react from '@vitejs/plugin-react';
import sweet from 'sweet-rs/vite';
import { defineConfig } from 'vite';

export default defineConfig({ plugins: [sweet(), react()] });
