// tsserver gives a project its plugins once, when the first of its files opens, and the server that
// formats and folds has one project for a whole workspace. So it misses a sweet-rs that only a later
// file has: one in a package of a monorepo, or one that was just installed.
'use strict';

class LateInstallations {
  /** @type {Set<string>} */
  #servers = new Set();
  #hasMetFileWithout = false;

  /**
   * Whether tsserver must restart to serve a file with that installation.
   * @param {{ server?: string } | undefined} installation
   */
  meet(installation) {
    const server = installation?.server;
    this.#hasMetFileWithout ||= !server;
    if (!server || this.#servers.has(server)) return false;
    this.#servers.add(server);
    return this.#hasMetFileWithout;
  }
}

module.exports = { LateInstallations };
