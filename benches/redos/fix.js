// Times `glushkov fix` on each pattern that is not marked as quick in Node, and tries the repairs there.
// Usage: node fix.js GLUSHKOV PATTERNS.jsonl

import { compile, isSlow, readCases, run } from "./common.js";

const [glushkov, path] = process.argv.slice(2);
const cases = readCases(path).filter((each) => each.slow_in_node !== false);
const runs = cases.map((each) => run(glushkov, "fix", [each]));
const attacks = run(glushkov, "check", cases).results.map((result) => result.attack);
const all = cases.map((each, i) => ({ ...each, ...runs[i].results[0], attack: attacks[i] }));
const repairs = all.filter((each) => each.fixed !== null);

/** @param {number[]} values @returns {string} */
const median = (values) => values.sort((a, b) => a - b)[values.length >> 1].toFixed(3);
for (const keeps of ["matches", "language", "examples", null]) {
  console.log(`${keeps ?? "no repair"}: ${all.filter((each) => each.keeps === keeps).length} of ${all.length}`);
}
const [seconds, megabytes] = ["seconds", "megabytes"].map((key) => runs.map((it) => it[key]));
console.log(`median ${median(seconds)} s, at most ${Math.max(...seconds).toFixed(1)} s and ${Math.max(...megabytes)} MB`);
console.log(`median length ${median(repairs.map((each) => each.fixed.length / each.pattern.length))} times the original's`);

let state = 1;
/** @param {number} bound @returns {number} */
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;

/** Short texts, from pieces of the attack and of the pattern. @param {any} repair @returns {string[]} */
function texts({ pattern, attack }) {
  const own = attack.parts.flatMap((part) => [part.prefix, part.pump]);
  const pieces = [...own, ...own, attack.suffix, ...(pattern.match(/[a-z]+|[^]/gi) ?? []), ..."a1 \n.@A"];
  const text = () => Array.from({ length: below(8) }, () => pieces[below(pieces.length)]).join("").slice(0, 18);
  return Array.from({ length: 400 }, (_, i) => (i % 2 ? own[0] : "") + text());
}

/** @param {any} repair @returns {string | undefined} */
function fault(repair) {
  const [before, after] = [repair.pattern, repair.fixed].map((pattern) => compile({ ...repair, pattern }));
  const found = (regex, text) => new RegExp(regex, `${regex.flags}d`).exec(text)?.indices;
  const all = (regex, text) => Array.from(text.matchAll(new RegExp(regex, `${regex.flags.replace("g", "")}dg`)), (it) => it.indices);
  const promised = {
    matches: (regex, text) => JSON.stringify(regex.sticky ? found(regex, text) : all(regex, text)),
    language: (regex, text) => Boolean(found(regex, text)),
    examples: () => true,
  }[repair.keeps];
  if (isSlow(after, repair.attack)) return "slow on the old attack";
  const broken =
    texts(repair).find((text) => promised(before, text) !== promised(after, text)) ??
    repair.accept?.find((text) => !found(after, text)) ??
    repair.reject?.find((text) => found(after, text));
  return broken === undefined ? undefined : `breaks its promise on ${JSON.stringify(broken)}`;
}

const tried = repairs.filter((each) => each.dialect === "javascript");
const faults = tried.map((each) => [fault(each), each.fixed]).filter(([why]) => why);
console.log(`${tried.length - faults.length} of ${tried.length} JavaScript repairs hold in Node`);
const failed = new Set(faults.map(([, fixed]) => fixed));
console.log(`${tried.filter((each) => each.keeps === "matches" && !failed.has(each.fixed)).length} of those keep the matches`);
for (const [why, fixed] of faults) console.log(`  ${why}: ${fixed.slice(0, 200)}`);
process.exitCode = faults.length ? 1 : 0;
