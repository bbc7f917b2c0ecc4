// Runs a program where it can do no harm. The frame has an origin of its own and a policy that
// allows no network; the program runs in a worker of that frame, so a loop cannot freeze the page.

import inspect from './inspect.js?raw';
import runtime from './runtime.js?raw';

const SILENCE_LIMIT_SECONDS = 5;

const FRAME = `<!doctype html>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; worker-src blob:">
<script>
  onmessage = ({ data: { runtime, script }, ports }) => {
    new Worker(URL.createObjectURL(new Blob([runtime]))).postMessage(script, ports);
  };
</script>`;

/**
 * A frame without an origin can start only a classic worker, so the two modules become one script.
 */
const RUNTIME = `{ ${`${inspect}\n${runtime}`.replace(/^import .*|^export /gm, '')}\n}`;

export class Sandbox {
  #stop = () => {};

  /** @param {(level: string, text: string) => void} log */
  constructor(log) {
    this.log = log;
  }

  /** @param {string} script */
  run(script) {
    this.stop();
    const { port1, port2 } = new MessageChannel();
    const frame = document.createElement('iframe');
    frame.hidden = true;
    frame.sandbox.add('allow-scripts');
    frame.srcdoc = FRAME;
    frame.onload = () =>
      frame.contentWindow?.postMessage({ runtime: RUNTIME, script }, '*', [port2]);
    document.body.append(frame);

    let silentSeconds = 0;
    const watchdog = setInterval(() => {
      if (++silentSeconds <= SILENCE_LIMIT_SECONDS) return port1.postMessage('ping');
      this.stop();
      this.log(
        'error',
        `The program was stopped after ${SILENCE_LIMIT_SECONDS} seconds without a pause. It may be in an endless loop.`,
      );
    }, 1000);
    port1.onmessage = ({ data }) => {
      if (data === 'pong') silentSeconds = 0;
      else this.log(String(data.level), String(data.text));
    };

    this.#stop = () => {
      clearInterval(watchdog);
      port1.close();
      frame.remove();
    };
  }

  stop() {
    this.#stop();
  }
}
