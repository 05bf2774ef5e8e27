#!/usr/bin/env node
// Runs the binary from this platform's package, and passes on its signals and its exit status.

const { spawn } = require("node:child_process");
const { constants } = require("node:os");

/** As for any other fault of Clonehound. Status 1 means that a gate has failed. */
const FAULT = 2;
/** @type {NodeJS.Signals[]} */
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

const isWindows = process.platform === "win32";
const platformPackage = `clonehound-${process.platform}-${process.arch}`;

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(`error: ${message}`);
  process.exit(FAULT);
}

/** @returns {string} */
function findBinary() {
  try {
    return require.resolve(`${platformPackage}/clonehound${isWindows ? ".exe" : ""}`);
  } catch {
    return fail(
      `the package ${platformPackage} is missing. Install clonehound without --omit=optional, ` +
        "or with cargo if there is no package for this platform.",
    );
  }
}

const child = spawn(findBinary(), process.argv.slice(2), { stdio: "inherit" });
child.on("error", (error) => fail(`cannot run the binary of ${platformPackage}: ${error.message}`));

for (const signal of SIGNALS) {
  // On Windows the console tells the child itself, and `kill` would cut its shutdown short.
  process.on(signal, () => isWindows || child.kill(signal));
}

child.on("exit", (status, signal) => {
  if (signal === null) {
    process.exit(status);
  }
  // Node survives some signals, such as SIGPIPE. Then the status is what a shell would give.
  process.exitCode = 128 + constants.signals[signal];
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
});
