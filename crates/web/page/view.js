// Showing an output, an error, and how the work is going.

import { typeset } from "./typeset.js";

export const part = (id) => document.getElementById(id);

export const FORMATS = {
  html: { label: "Typeset" },
  text: { label: "Text", extension: "txt" },
  latex: { label: "LaTeX", extension: "tex" },
  json: { label: "JSON", extension: "json" },
  csv: { label: "CSV", extension: "csv" },
  gp: { label: "gp", extension: "gp" },
  sage: { label: "Sage", extension: "sage" },
  magma: { label: "Magma", extension: "m" },
  svg: { label: "SVG", extension: "svg" },
};

// A browser lays out so many characters in a fraction of a second. More are shown on request.
const FIRST_SHOWN = 250_000;
// While more is coming, the layout is done again and again.
export const SHOWN_DURING_WORK = 20_000;
// The characters shown on either side of the place of an error.
const CONTEXT = 80;

export function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/** The start of a text, ending with a line if one ends near the limit. */
function startOf(text, limit) {
  if (text.length <= limit) return text;
  const end = text.lastIndexOf("\n", limit);
  return end > limit / 2 ? text.slice(0, end) : `${text.slice(0, limit).replace(/<[^>]*$/, "")} …`;
}

let shown = "";

export function showOutput(output, form, limit = FIRST_SHOWN) {
  const start = startOf(output, limit);
  part("rest").hidden = start === output;
  part("more").onclick = () => showOutput(output, form, limit + FIRST_SHOWN);
  if (shown === form + start) return;
  shown = form + start;
  if (form === "html" || !start) {
    part("answer").replaceChildren(typeset(start));
  } else {
    const source = element("pre", start, form === "text" ? "" : "wrapped");
    source.tabIndex = 0;
    part("answer").replaceChildren(source);
  }
}

export function showFormats(formats, choose) {
  const button = (format) => {
    const made = element("button", FORMATS[format]?.label ?? format);
    made.value = format;
    made.onclick = () => choose(format);
    return made;
  };
  const inOrder = new Set([...Object.keys(FORMATS).filter((format) => formats.includes(format)), ...formats]);
  part("formats").replaceChildren(...[...inOrder].map(button));
  part("tools").hidden = formats.length === 0;
}

export function markFormat(format) {
  for (const button of part("formats").children) button.setAttribute("aria-pressed", button.value === format);
}

export function showStatus(text, tone = "") {
  if (part("status").textContent !== text) part("status").textContent = text;
  part("status").dataset.tone = tone;
}

export function showMessages(text) {
  part("messages").textContent = startOf(text, FIRST_SHOWN).trimEnd();
  part("messages").hidden = !text;
}

/** Selects the place of an error in the box that holds the text. */
function pointAt([before, fault, after]) {
  const text = before + fault + after;
  const boxes = (part("claim").open ? ["box", "if", "then", "prime"] : ["box"]).map(part);
  const box = boxes.find((box) => box.value.trim() === text) ?? boxes.find((box) => box.value.includes(text));
  if (!box) return;
  const quoted = box.value.indexOf(`"${text}"`);
  const start = (quoted < 0 ? box.value.lastIndexOf(text) : quoted + 1) + before.length;
  box.setAttribute("aria-invalid", true);
  box.focus();
  box.setSelectionRange(start, start + fault.length);
}

export function showError(text, parts) {
  part("error").replaceChildren(text.includes("\n") ? element("pre", text.trimEnd(), "wrapped") : element("p", `Error: ${text}`));
  if (!parts) return;
  const [before, fault, after] = parts;
  const cut = (text) => (text.length > CONTEXT ? `${text.slice(0, CONTEXT)}…` : text);
  const place = element("pre", before.length > CONTEXT ? `…${before.slice(-CONTEXT)}` : before, "wrapped");
  place.append(element("mark", cut(fault) || " "), cut(after));
  part("error").append(place);
  pointAt(parts);
}

export function clearError() {
  part("error").replaceChildren();
  for (const box of document.querySelectorAll("[aria-invalid]")) box.removeAttribute("aria-invalid");
}

/** On a phone the form fills the screen, and the answer would start out of sight. */
export function revealAnswer() {
  const isLow = part("answer").getBoundingClientRect().top > 0.75 * innerHeight;
  if (isLow && part("answer").hasChildNodes()) part("result").scrollIntoView();
}

let ticking;

/** Starts or ends the signs of work. */
export function showBusy(busy) {
  if (!busy && document.activeElement === part("stop")) part("box").focus();
  part("result").setAttribute("aria-busy", busy);
  part("progress").hidden = part("stop").hidden = !busy;
  part("progress").removeAttribute("value");
  clearInterval(ticking);
  if (!busy) return;
  const start = performance.now();
  part("clock").textContent = "";
  ticking = setInterval(() => showTime(performance.now() - start), 200);
}

export function showTime(milliseconds) {
  part("clock").textContent = `${(milliseconds / 1000).toFixed(milliseconds < 200 ? 2 : 1)} s`;
}
