// A worker of `peers` whose engine runs in WebAssembly. `src/worker.rs` says what goes over the pipes.

const fs = require("node:fs");

const compiled = new WebAssembly.Module(fs.readFileSync(process.argv[2]));
const seconds = () => performance.now() / 1000;
const { memory, input, run } = new WebAssembly.Instance(compiled, { host: { seconds } }).exports;

/** Returns fewer bytes only if the parent has closed the pipe. */
function read(len) {
  const bytes = Buffer.alloc(len);
  let filled = 0;
  for (let more = 1; more > 0 && filled < len; filled += more) {
    more = fs.readSync(0, bytes, filled, len - filled);
  }
  return bytes.subarray(0, filled);
}

function readLine() {
  const bytes = [];
  while (bytes.at(-1) !== 10) {
    const [byte] = read(1);
    if (byte === undefined) process.exit();
    bytes.push(byte);
  }
  return Buffer.from(bytes);
}

const orders = readLine();
const all = Buffer.concat([orders, read(JSON.parse(orders).haystack_len)]);
const start = input(all.length);
all.copy(new Uint8Array(memory.buffer), start);

for (;;) {
  const request = JSON.parse(readLine());
  const at = run(request === "Check", request.Time ?? 1);
  const reply = Buffer.from(memory.buffer, at);
  fs.writeSync(1, reply, 0, reply.indexOf(10) + 1);
}
