// Answers with Node's engine. mod.rs describes the lines. Without `u` or `v`, offsets count units.

for (const line of require("node:fs").readFileSync(0, "utf8").split("\n").slice(0, -1)) {
  const [flags, pattern, ...texts] = line.split(" ").map((hex) => Buffer.from(hex, "hex").toString());
  let regex;
  try {
    regex = new RegExp(pattern, flags);
  } catch {
    console.log("invalid");
    continue;
  }
  const answers = texts.map((text) => {
    const found = regex.exec(text);
    const count = (end) => (regex.unicode || regex.unicodeSets ? [...text.slice(0, end)].length : end);
    return found ? `${count(found.index)}-${count(found.index + found[0].length)}` : "none";
  });
  console.log(answers.join(" "));
}
