// Runs the checks in WebAssembly. The module gets nothing but a way to print, and a panic traps.

const fs = require("node:fs");

const print_line = (start, len) => console.log(Buffer.from(memory.buffer, start >>> 0, len).toString());
const compiled = new WebAssembly.Module(fs.readFileSync(process.argv[2]));
const { memory, main } = new WebAssembly.Instance(compiled, { host: { print_line } }).exports;
process.exitCode = main(0, 0);
