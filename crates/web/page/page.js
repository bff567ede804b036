// The form, the address and the buttons.

import { Answer } from "./answer.js";
import { Engine, Stopped } from "./engine.js";
import * as line from "./line.js";
import * as view from "./view.js";

const { part } = view;
const CLAIM_BOXES = ["if", "then", "prime"];

const engine = new Engine();
let answer = null;
let attempts = 0;

function clear() {
  attempts++;
  answer?.leave();
  answer = null;
  engine.stop();
  view.showBusy(false);
  view.clearError();
  view.showFormats([]);
  view.showOutput("", "text");
  view.showMessages("");
  part("command").textContent = part("clock").textContent = "";
  part("link").hidden = part("result").hidden = true;
  document.title = "montes";
}

/** Runs the command that `find` gives, and shows any failure to find one. */
async function run(find, remember) {
  clear();
  const attempt = attempts;
  part("result").hidden = false;
  view.showBusy(true);
  view.showStatus("Starting…");
  try {
    const command = await find();
    const words = line.split(command);
    remember(line.toAddress(command));
    document.title = `${command.slice(0, 80)} · montes`;
    part("command").textContent = `montes ${command}`;
    part("link").hidden = false;
    answer = new Answer(engine, words);
    await answer.start();
    if (attempt === attempts) view.revealAnswer();
  } catch (failure) {
    if (attempt !== attempts) return;
    view.showBusy(false);
    if (failure instanceof Stopped) return view.showStatus("Stopped.", "doubt");
    view.showStatus("");
    view.showError(failure.message, failure.parts);
  }
}

async function commandInForm(wantsClaim) {
  const typed = line.withoutProgram(part("box").value);
  const claim = Object.fromEntries(CLAIM_BOXES.map((box) => [box, part(box).value.trim()]));
  if (wantsClaim && !typed) throw new line.Fault("a claim needs a family in the first box, such as x^3-a");
  if (wantsClaim && !claim.then && !claim.if) throw new line.Fault("a claim needs a conclusion, such as v_index = 0");
  if (!typed) return "--help";
  if (await line.isCommand(typed, engine)) {
    const [name, subject, ...rest] = line.split(typed);
    if (!wantsClaim) {
      part("claim").open = false;
      return typed;
    }
    if (!subject || !["table", "check"].includes(name)) {
      throw new line.Fault("for a claim, the first box holds a family, such as x^3-a");
    }
    return line.claimCommand({ subject, rest }, claim);
  }
  const command = await line.commandFor(typed, engine);
  const hasClaim = part("claim").open && (claim.then || claim.if) && /^(table|scan) /.test(command);
  if (wantsClaim || hasClaim) return line.claimCommand(line.bare(typed), claim);
  part("claim").open = false;
  return command;
}

function runForm(wantsClaim) {
  const remember = (address) => address === location.hash || history.pushState(null, "", address);
  run(() => commandInForm(wantsClaim), remember);
}

async function commandInAddress() {
  const typed = line.withoutProgram(line.fromAddress(location.hash));
  part("box").value = typed;
  part("claim").open = false;
  if (!typed) return "--help";
  if (!(await line.isCommand(typed, engine))) return line.commandFor(typed, engine);
  const found = line.claimIn(line.split(typed));
  if (found) {
    part("box").value = found.family;
    part("claim").open = true;
    for (const box of CLAIM_BOXES) part(box).value = found.claim[box];
  }
  return typed;
}

function runAddress() {
  if (location.hash) return run(commandInAddress, (address) => history.replaceState(null, "", address));
  clear();
  part("box").focus();
}

async function copy(text, button) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    return view.showError("the browser does not let this page copy; select the text, or save it");
  }
  button.dataset.label ??= button.textContent;
  button.textContent = "Copied";
  setTimeout(() => (button.textContent = button.dataset.label), 1500);
}

function save({ output, form }) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([output]));
  link.download = `montes.${view.FORMATS[form]?.extension ?? "txt"}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

async function withSource(use) {
  const source = await answer?.source();
  if (source) use(source);
}

part("form").onsubmit = (event) => {
  event.preventDefault();
  runForm(event.submitter === part("check"));
};
for (const box of ["box", ...CLAIM_BOXES]) {
  part(box).onkeydown = (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    runForm(box !== "box");
  };
}
for (const example of part("examples").children) {
  example.href = line.toAddress(example.dataset.command);
  // A link to the present address raises no event.
  example.onclick = () => void (example.hash === location.hash && runAddress());
}
part("stop").onclick = () => engine.stop();
part("link").onclick = () => copy(location.href, part("link"));
part("copy").onclick = () => withSource(({ output }) => copy(output, part("copy")));
part("save").onclick = () => withSource(save);
addEventListener("keydown", (event) => event.key === "Escape" && engine.stop());
addEventListener("hashchange", runAddress);

part("unstarted").remove();
runAddress();
// A cited check should say which version made it. A failure to load is shown when something is run.
new Engine()
  .gather({ run: { words: ["--version"], typeset: false } })
  .then(({ output }) => (part("version").textContent = `This is ${output.trim()}.`), () => {});
