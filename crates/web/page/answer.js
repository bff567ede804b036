// One command: running it, and giving its answer in each format.

import { Stopped } from "./engine.js";
import * as view from "./view.js";

const { part } = view;

// A longer output would be near the most that a browser holds in a string.
const LONGEST_OUTPUT = 200_000_000;
const MILLISECONDS_BETWEEN_LAYOUTS = 1000;

// By exit code.
const OUTCOMES = [
  ["Done.", ""],
  ["Failed.", "fault"],
  ["The input was not accepted.", "fault"],
  ["Not all is proved.", "doubt"],
];

export class Answer {
  #engine;
  #words;
  /** The finished runs, by the form of their output. */
  #runs = new Map();
  /** The run on the screen, and the first, whose outcome holds for every format of a kept answer. */
  #shown;
  #first;
  #isKept = false;

  constructor(engine, words) {
    this.#engine = engine;
    this.#words = words;
  }

  async start() {
    this.#first = { form: "text", formats: [] };
    await this.#carryOut({ run: { words: this.#words, typeset: true } }, this.#first);
  }

  /** Drops whatever is still to come. */
  leave() {
    this.#shown = null;
    this.#engine.stop();
  }

  /** The source on the screen, or the text of what is typeset. */
  async source() {
    if (this.#shown.form === "html") await this.#choose("text");
    return this.#shown?.isOver ? this.#shown : null;
  }

  async #choose(form) {
    if (this.#runs.has(form)) {
      this.#shown = this.#runs.get(form);
      this.#engine.stop();
      view.showBusy(false);
      return this.#show(this.#shown);
    }
    if (this.#isKept && this.#shown.isOver) {
      const { outcome, messages, milliseconds } = this.#first;
      return this.#carryOut({ kept: form }, { form, outcome, messages, milliseconds });
    }
    this.#isKept = false;
    const words = this.#words.filter((word) => form === "latex" || word !== "--standalone");
    words.push("--format", form === "html" ? "text" : form);
    await this.#carryOut({ run: { words, typeset: form === "html" } }, { form });
  }

  async #carryOut(request, run) {
    Object.assign(run, { output: "", messages: run.messages ?? "", done: 0, laidOut: 0 });
    this.#shown = run;
    view.showBusy(true);
    this.#show(run);
    const start = performance.now();
    try {
      const code = await this.#engine.call(request, (batch) => this.#hear(batch, run));
      run.outcome ??= run.refuted ? ["The claim is false.", "fault"] : OUTCOMES[code];
      if (code === 2 && !run.output && !run.error) {
        [run.error, run.messages] = [{ text: run.messages }, ""];
      }
      this.#runs.set(run.form, run);
    } catch (failure) {
      this.#isKept = false;
      if (failure instanceof Stopped) {
        run.outcome = [run.output ? "Stopped. What follows is incomplete." : "Stopped.", "doubt"];
      } else {
        [run.outcome, run.error] = [OUTCOMES[1], { text: failure.message }];
      }
    }
    run.isOver = true;
    run.milliseconds ??= performance.now() - start;
    if (this.#shown !== run) return;
    view.showBusy(false);
    this.#show(run);
  }

  #hear({ output, events }, run) {
    run.output += output;
    for (const event of events) {
      if (event.formats && !this.#first.formats.length) {
        this.#first.formats = event.form === "html" ? ["html", ...event.formats] : event.formats;
        view.showFormats(this.#first.formats, (form) => this.#choose(form));
      }
      this.#isKept ||= Boolean(event.kept);
      run.messages += event.message ?? "";
      run.done += event.advance ?? 0;
      for (const key of ["form", "refuted", "stage", "total", "error"]) run[key] = event[key] ?? run[key];
    }
    const count = run.total ? `${run.done.toLocaleString("en")} of ${run.total.toLocaleString("en")}` : "";
    view.showStatus(`Working… ${[count, run.stage].filter(Boolean).join(", ")}`);
    if (run.total) part("progress").value = run.done / run.total;
    if (run.done > 0 && performance.now() - run.laidOut > MILLISECONDS_BETWEEN_LAYOUTS) {
      view.markFormat(run.form);
      view.showOutput(run.output, run.form, view.SHOWN_DURING_WORK);
      run.laidOut = performance.now();
    }
    if (run.output.length + run.messages.length > LONGEST_OUTPUT) {
      run.error = { text: "the output is too long for a page; use the installed command" };
      this.#engine.stop();
    }
  }

  #show(run) {
    view.clearError();
    view.markFormat(run.form);
    view.showOutput(run.output, run.form);
    view.showMessages(run.messages);
    if (!run.isOver) return view.showStatus("Working…");
    view.showStatus(...run.outcome);
    view.showTime(run.milliseconds);
    if (run.error) view.showError(run.error.text, run.error.parts);
  }
}
