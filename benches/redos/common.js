// What the scripts share: running glushkov on a batch, and timing a pattern in Node.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import vm from "node:vm";

/** A text is slow if it keeps Node busy this long and has at most this many characters. */
const SLOW_MS = 100;
const MAX_CHARACTERS = 200_000;

/** @param {string} text @returns {any[]} */
const parseLines = (text) => text.split("\n").filter(Boolean).map((line) => JSON.parse(line));

/** @param {string} path @returns {any[]} */
export const readCases = (path) => parseLines(readFileSync(path, "utf8"));

/**
 * Runs a subcommand on one thread, under GNU time.
 * @param {string} glushkov @param {string} subcommand @param {any[]} cases
 * @returns {{results: any[], seconds: number, megabytes: number}}
 */
export function run(glushkov, subcommand, cases) {
  const args = ["-f", "%M", glushkov, subcommand, "--json", "--threads", "1", "--batch", "-"];
  const input = cases.map((each) => JSON.stringify(each)).join("\n");
  const start = performance.now();
  const child = spawnSync("/usr/bin/time", args, { input, encoding: "utf8", maxBuffer: 1 << 30 });
  const seconds = (performance.now() - start) / 1000;
  const results = parseLines(child.stdout ?? "");
  if (results.length !== cases.length) throw new Error(`glushkov failed: ${child.error ?? child.stderr}`);
  return { results, seconds, megabytes: Number(child.stderr.trim().split("\n").pop()) / 1000 };
}

/** @param {{pattern: string, flags?: string, call?: string}} each @returns {RegExp} */
export function compile({ pattern, flags = "", call = "search" }) {
  if (call === "search") return new RegExp(pattern, flags);
  return new RegExp(call === "full" ? `(?:${pattern})(?![^])` : pattern, `${flags}y`);
}

const context = vm.createContext({});
const search = new vm.Script("regex.lastIndex = 0; regex.test(text)");

/**
 * Whether some text of the attack is slow.
 * @param {RegExp} regex @param {{parts: {prefix: string, pump: string}[], suffix: string}} attack
 * @returns {boolean}
 */
export function isSlow(regex, { parts, suffix }) {
  /** @param {number} n */
  const text = (n) => parts.map((part) => part.prefix + part.pump.repeat(n)).join("") + suffix;
  const most = Math.floor((MAX_CHARACTERS - text(0).length) / (text(1).length - text(0).length));
  for (let n = 8; ; n = Math.min(2 * n, most)) {
    Object.assign(context, { regex, text: text(n) });
    try {
      search.runInContext(context, { timeout: SLOW_MS });
    } catch (error) {
      if (error.code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return true;
      throw error;
    }
    if (n >= most) return false;
  }
}
