import sweet from 'sweet-rs/vite';

export default { plugins: [sweet()] };
