// Times `glushkov check` beside recheck, and tries its attacks in Node.
// Usage: node check.js GLUSHKOV PATTERNS.jsonl [--without-recheck]

import { check } from "recheck";
import { compile, isSlow, readCases, run } from "./common.js";

const [glushkov, path, option] = process.argv.slice(2);
const cases = readCases(path);
const { results, seconds } = run(glushkov, "check", cases);

/** @param {string[]} verdicts @returns {object} */
const tally = (verdicts) => verdicts.reduce((all, it) => ({ ...all, [it]: (all[it] ?? 0) + 1 }), {});
console.log(`glushkov: ${seconds.toFixed(1)} s`, tally(results.map((result) => result.growth)));

const alone = cases.map((each) => run(glushkov, "check", [each]));
const [slowest, largest] = ["seconds", "megabytes"].map((key) => Math.max(...alone.map((it) => it[key])));
console.log(`at most ${slowest.toFixed(2)} s and ${largest.toFixed(0)} MB for one pattern`);

const attacked = cases.map((each, i) => ({ ...each, ...results[i] })).filter((each) => each.attack);
const harmless = attacked.filter((each) => !isSlow(compile(each), each.attack));
console.log(`${attacked.length - harmless.length} of ${attacked.length} attacks are slow in Node`);
for (const { pattern, attack } of harmless) console.log("  not", pattern.slice(0, 100), JSON.stringify(attack));

if (option !== "--without-recheck") {
  process.env.RECHECK_BACKEND = "native";
  const [start, verdicts] = [performance.now(), []];
  for (const { pattern, flags } of cases) {
    verdicts.push((await check(pattern, flags, { timeout: 5000 })).status);
  }
  const theirs = (performance.now() - start) / 1000;
  console.log(`recheck: ${theirs.toFixed(0)} s, ${(theirs / seconds).toFixed(0)} times as long`, tally(verdicts));
}
