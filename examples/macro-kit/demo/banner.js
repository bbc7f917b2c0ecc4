// What webpack bundles. Edit the color while it runs.
import { css, t } from 'example-kit';

const banner = document.body.appendChild(document.createElement('h1'));
banner.className = css`color: teal`;
banner.textContent = t`Welcome`;
