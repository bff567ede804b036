// The page's handle on the worker.
//
// Events come from crates/cli/src/command/browser, and have these keys:
//   form, formats   what the output is ("html" or a format), and the formats that the answer has
//   kept, refuted   the answer can be had in those without a second run; it refutes a claim
//   stage           what long work is doing
//   total, advance  how many items there are, and how many more are done
//   message         text for standard error
//   error           what ended the run: its text, and for a syntax error the input in three parts
//   panic           the message of an internal error

export class Stopped extends Error {}

async function compile() {
  const response = await fetch(new URL("montes.wasm", import.meta.url));
  if (!response.ok) throw new Error(`montes.wasm could not be loaded (${response.status})`);
  // Streaming is quicker, but needs a server that knows the type.
  if (response.headers.get("Content-Type") === "application/wasm") {
    return WebAssembly.compileStreaming(response);
  }
  return WebAssembly.compile(await response.arrayBuffer());
}

let compiled = null;

/** The module, which is fetched once. After a failure, the next call tries again. */
function load() {
  compiled ??= compile().catch((failure) => {
    compiled = null;
    throw failure;
  });
  return compiled;
}

export class Engine {
  #worker = null;
  #abandon = null;

  /** Ends the request that is running, if there is one. Its promise fails with Stopped. */
  stop() {
    this.#abandon?.(new Stopped());
  }

  /** Carries out a request in place of any other, and gives its code. `hear` gets each batch. */
  call(request, hear = () => {}) {
    this.stop();
    return new Promise((resolve, reject) => {
      let panic;
      const abandon = (reason) => {
        if (this.#abandon !== abandon) return;
        this.#worker?.terminate();
        this.#worker = this.#abandon = null;
        reject(reason);
      };
      const receive = ({ data }) => {
        if (this.#abandon !== abandon) return;
        panic ??= data.events.find((event) => event.panic)?.panic;
        hear(data);
        if (data.trap) {
          const cause = panic
            ? `an internal error; please report this input (${panic})`
            : `the engine ran out of the memory that a browser gives it (${data.trap})`;
          abandon(new Error(cause));
        } else if ("code" in data && this.#abandon === abandon) {
          this.#abandon = null;
          resolve(data.code);
        }
      };
      const start = (module) => {
        if (this.#abandon !== abandon) return;
        if (!this.#worker) {
          this.#worker = new Worker(new URL("worker.js", import.meta.url));
          this.#worker.postMessage(module);
        }
        this.#worker.onmessage = receive;
        this.#worker.onerror = () => abandon(new Error("the engine could not be started"));
        this.#worker.postMessage(request);
      };
      this.#abandon = abandon;
      load().then(start).catch(abandon);
    });
  }

  /** The whole output of a request, with its code and its events. */
  async gather(request) {
    const all = { output: "", events: [] };
    all.code = await this.call(request, ({ output, events }) => {
      all.output += output;
      all.events = all.events.concat(events);
    });
    return all;
  }
}
