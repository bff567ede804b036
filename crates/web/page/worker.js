// Runs the WebAssembly module, off the page's thread. Its first message is the compiled module, and each
// later one a request of src/lib.rs. It replies with batches of events, of which the last has the code.

// Quick work makes thousands of events a second. A few go out at once, and the rest at this interval.
const MILLISECONDS_A_BATCH = 100;
const MOST_IN_A_BURST = 20;

const decoder = new TextDecoder();
let instance;
let request;
let batch = { output: "", events: [] };
let nextBatchTime = 0;

function send() {
  postMessage(batch);
  batch = { output: "", events: [] };
}

function sendIfDue() {
  const now = performance.now();
  if (now < nextBatchTime) return;
  nextBatchTime = Math.max(nextBatchTime, now - MOST_IN_A_BURST * MILLISECONDS_A_BATCH) + MILLISECONDS_A_BATCH;
  send();
}

// An address above 2 GB arrives as a negative number.
const bytes = (start, length) => new Uint8Array(instance.exports.memory.buffer, start >>> 0, length >>> 0);

const montes = {
  milliseconds: () => performance.now(),
  read_request: (start) => bytes(start, request.length).set(request),
  output(start, length) {
    batch.output += decoder.decode(bytes(start, length));
  },
  event(start, length) {
    batch.events.push(JSON.parse(decoder.decode(bytes(start, length))));
    sendIfDue();
  },
};

let started;

onmessage = async ({ data }) => {
  if (data instanceof WebAssembly.Module) {
    started = WebAssembly.instantiate(data, { montes });
    return;
  }
  try {
    instance = await started;
    request = new TextEncoder().encode(JSON.stringify(data));
    nextBatchTime = 0;
    const code = instance.exports.serve(request.length);
    batch.code = code;
  } catch (trap) {
    batch.trap = String(trap);
  }
  send();
};
