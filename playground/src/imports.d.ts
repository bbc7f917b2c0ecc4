/** A module and its imports, as the text of one classic script. vite.config.js makes it. */
declare module '*?script' {
  const text: string;
  export default text;
}
