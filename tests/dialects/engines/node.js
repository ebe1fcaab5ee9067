// Answers with Node's engine. ../engine.rs describes the lines.

const spans = (found) => found.indices.map((span) => span?.join("-") ?? "?").join(",");

function cost(regex, text) {
  const once = () => {
    const before = process.cpuUsage();
    regex.lastIndex = 0;
    process.argv[2] === "all" ? text.replace(regex, "") : regex.test(text);
    const { user, system } = process.cpuUsage(before);
    return 1000 * (user + system);
  };
  return Math.min(once(), once());
}

const matches = (regex, text) => Array.from(text.matchAll(regex), spans).join(";");
const answer = process.argv[2] ? cost : matches;

let texts = [];
for (const line of require("node:fs").readFileSync(0, "utf8").split("\n").slice(0, -1)) {
  const [flags, pattern, ...given] = line.split(" ").map((hex) => Buffer.from(hex, "hex").toString());
  texts = given.length > 0 ? given : texts;
  let regex;
  try {
    regex = new RegExp(pattern, `dg${flags}`);
  } catch {
    console.log("invalid");
    continue;
  }
  console.log(texts.map((text) => answer(regex, text)).join(" "));
}
