// The time limit by itself. Each program has a process of its own, which a stray stop would end.
'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { describe, it } = require('node:test');
const addon = require('../../js/addon.js');

const WATCHDOG = JSON.stringify(require.resolve('../../js/run/watchdog.js'));

const KEEPERS = { 'the addon': '', "Node's vm": 'process.versions.bun = "0";' };

for (const [keeper, choice] of Object.entries(KEEPERS)) {
  const prelude = `${choice}
    const { runsOutOfTime } = require(${WATCHDOG});
    const forever = () => { for (;;); };
    const spin = (ms) => { for (const end = Date.now() + ms; Date.now() < end; ); };`;

  function printed(program) {
    const { status, stdout, stderr } = spawnSync(process.execPath, ['-e', prelude + program], { encoding: 'utf8', timeout: 60_000 });
    assert.deepEqual([status, stderr], [0, '']);
    return stdout.trim();
  }

  describe(`a time limit kept by ${keeper}`, () => {
    it('stops work past its catch and finally, again and again', () => {
      const program = `const work = () => { try { forever(); } catch { console.log("caught"); } finally { console.log("finally"); } };
        console.log(runsOutOfTime(20, work), runsOutOfTime(60_000, () => {}), runsOutOfTime(20, work));`;
      assert.equal(printed(program), 'true false true');
    });

    it('stops nothing after the work has ended', () => {
      const program = `let stops = 0;
        for (let round = 0; round < 200; round++) { stops += runsOutOfTime(2, () => spin(round % 4)); spin(round % 3); }
        console.log(stops > 0);`;
      assert.equal(printed(program), 'true');
    });

    it('passes on what the work throws', () => {
      const program = `for (const value of [null, undefined, 7, new RangeError("own")])
        try { runsOutOfTime(60_000, () => { throw value; }); } catch (thrown) { console.log(thrown === value); }`;
      assert.equal(printed(program), 'true\ntrue\ntrue\ntrue');
    });

    it('stops as far out as the limit that has passed', () => {
      const nested = (outer, inner) => `console.log(runsOutOfTime(${outer}, () => console.log("inner", runsOutOfTime(${inner}, forever))));`;
      assert.equal(printed(nested(60_000, 20) + nested(20, 60_000)), 'inner true\nfalse\ntrue');
    });

    it("gives way to its caller's own limit", () => {
      const program = `try { require("node:vm").runInNewContext("work()", { work: () => runsOutOfTime(60_000, forever) }, { timeout: 50 }); }
        catch (error) { console.log(error.code, runsOutOfTime(20, forever)); }`;
      assert.equal(printed(program), 'ERR_SCRIPT_EXECUTION_TIMEOUT true');
    });

    it('stops only its own thread, and lets a worker be ended', () => {
      const inWorker = `${prelude}
        require("node:worker_threads").parentPort.postMessage(runsOutOfTime(20, forever));
        runsOutOfTime(1000, forever);
        forever();`;
      const program = `const worker = new (require("node:worker_threads").Worker)(${JSON.stringify(inWorker)}, { eval: true });
        console.log(runsOutOfTime(60_000, () => spin(300)));
        worker.on("message", (verdict) => worker.terminate().then(() => { spin(1200); console.log(verdict); }));`;
      assert.equal(printed(program), 'false\ntrue');
    });

    it('works while the process exits', () => {
      assert.equal(printed('process.on("exit", () => console.log(runsOutOfTime(20, forever)));'), 'true');
    });
  });
}

it('the addon finds the means to stop JavaScript', { skip: process.platform === 'win32' }, () => {
  assert.equal(addon.runsOutOfTime(60_000, () => {}), false);
});
