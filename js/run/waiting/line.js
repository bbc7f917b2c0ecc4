// One end of a channel between two threads, on which either can block until the other speaks.
'use strict';

const { MessageChannel, receiveMessageOnPort } = require('node:worker_threads');

/** @import { MessagePort } from 'node:worker_threads' */

/**
 * Each end counts the messages that it has sent, where the other can wait for a change.
 * @typedef {{ port: MessagePort, sent: Int32Array, received: Int32Array }} End
 */

/**
 * @template Out, In
 */
class Line {
  #sent;
  #received;

  /** @param {End} end */
  constructor({ port, sent, received }) {
    this.port = port;
    this.#sent = sent;
    this.#received = received;
  }

  /** @returns {[End, End]} */
  static ends() {
    const { port1, port2 } = new MessageChannel();
    const [forth, back] = [0, 1].map(() => new Int32Array(new SharedArrayBuffer(4)));
    return [
      { port: port1, sent: forth, received: back },
      { port: port2, sent: back, received: forth },
    ];
  }

  /** @param {Out} message */
  send(message) {
    this.port.postMessage(message);
    Atomics.add(this.#sent, 0, 1);
    Atomics.notify(this.#sent, 0);
  }

  /**
   * Blocks.
   * @param {number} deadline On the clock of `performance`.
   * @returns {In | undefined} Nothing if the time ran out.
   */
  receive(deadline) {
    for (;;) {
      const count = Atomics.load(this.#received, 0);
      const next = receiveMessageOnPort(this.port);
      if (next) return next.message;
      const left = deadline - performance.now();
      if (left <= 0) return undefined;
      Atomics.wait(this.#received, 0, count, left);
    }
  }
}

module.exports = { Line };
