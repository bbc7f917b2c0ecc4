// Runs a program where it can do no harm. The frame has an origin of its own and a policy that
// allows no network; the program runs in a worker of that frame, so a loop cannot freeze the page.

import { createPlaceFinder } from './places.js';
import { addProbes } from './probes.js';
// A frame without an origin can start only a classic worker, and cannot fetch it.
import runtime from './runtime.js?script';

/** @import { ConsolePanel } from '../console/panel.js' */
/** @import { Runnable, RunMessage } from '../types.js' */

const LIMIT_SECONDS = 5;
const START_SECONDS = 60;
const NO_START = 'The browser did not start the program.';
const NO_PAUSE = `The program was stopped after ${LIMIT_SECONDS} seconds without a pause. It may be in an endless loop.`;
const FLOOD = `The program was stopped after logging to a full console for ${LIMIT_SECONDS} seconds. It may be in an endless loop.`;

const FRAME = `<!doctype html>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; worker-src blob:">
<script>
  onmessage = ({ data: { runtime, script }, ports: [program, failures] }) => {
    try {
      const worker = new Worker(URL.createObjectURL(new Blob([runtime])));
      worker.onerror = (event) => {
        event.preventDefault();
        failures.postMessage(event.message);
      };
      worker.postMessage(script, [program]);
    } catch (error) {
      failures.postMessage(String(error));
    }
  };
</script>`;

export class Sandbox {
  #stop = () => {};

  /** @param {ConsolePanel} panel */
  constructor(panel) {
    this.panel = panel;
  }

  /** @param {Runnable} runnable */
  run({ script, probes, sourceMaps }) {
    this.stop();
    const { probed, withoutProbes } = addProbes(script, probes);
    const placeInSource = createPlaceFinder(sourceMaps);
    const { port1, port2 } = new MessageChannel();
    const failures = new MessageChannel();
    const frame = document.createElement('iframe');
    frame.hidden = true;
    frame.sandbox.add('allow-scripts');
    frame.srcdoc = FRAME;
    frame.onload = () =>
      frame.contentWindow?.postMessage({ runtime, script: probed }, '*', [port2, failures.port2]);
    document.body.append(frame);
    this.panel.showState('running');

    let hasStarted = false;
    let silentSeconds = 0;
    let floodSeconds = 0;
    let droppedLines = 0;
    const watchdog = setInterval(() => {
      if (++silentSeconds > (hasStarted ? LIMIT_SECONDS : START_SECONDS))
        this.#abort(hasStarted ? NO_PAUSE : NO_START);
      else if (floodSeconds >= LIMIT_SECONDS) this.#abort(FLOOD);
      else port1.postMessage('ping');
    }, 1000);
    failures.port1.onmessage = ({ data: reason }) => {
      if (!hasStarted) this.#abort(reason ? `${NO_START} ${reason}` : NO_START);
    };
    port1.onmessage = (/** @type {MessageEvent<RunMessage>} */ { data }) => {
      if (data.type === 'line') {
        const places = data.places.map((place) => placeInSource(withoutProbes(place)));
        this.panel.addFromRun(
          data.line,
          places.filter((place) => place !== undefined),
        );
      } else if (data.type === 'state') {
        this.panel.showState(data.state);
      } else {
        hasStarted = true;
        silentSeconds = 0;
        if (data.droppedLines > droppedLines) floodSeconds++;
        droppedLines = data.droppedLines;
      }
    };

    this.#stop = () => {
      clearInterval(watchdog);
      port1.close();
      failures.port1.close();
      frame.remove();
    };
  }

  stop() {
    this.#stop();
  }

  /** @param {string} text */
  #abort(text) {
    this.stop();
    this.panel.addFromRun({ level: 'error', text });
    this.panel.showState('stopped');
  }
}
