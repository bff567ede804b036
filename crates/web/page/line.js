// From what is typed to the words of a command, and to and from the address.

/** A fault in the typed text, in the shape of the engine's errors. */
export class Fault extends Error {
  constructor(message, text, start, end) {
    super(message);
    if (text !== undefined) this.parts = [text.slice(0, start), text.slice(start, end), text.slice(end)];
  }
}

// A command that is copied from a paper may have curly quotes.
const CLOSING = { '"': '"', "'": "'", "“": '”"', "”": '”"', "‘": "’'" };

/** The words of a line, as a shell finds them. Nothing is expanded. */
export function split(line) {
  const words = [];
  let word = null;
  for (let place = 0; place < line.length; place++) {
    const character = line[place];
    if (character === "\\" && /^\r?\n/.test(line.slice(place + 1, place + 3))) {
      place = line.indexOf("\n", place);
    } else if (/\s/.test(character)) {
      if (word !== null) words.push(word);
      word = null;
    } else if (character in CLOSING) {
      const opening = place;
      word ??= "";
      for (place++; !CLOSING[character].includes(line[place]); place++) {
        if (place >= line.length) throw new Fault("this quote is never closed", line, opening, opening + 1);
        if (character === '"' && /^\\["\\$`]/.test(line.slice(place, place + 2))) place++;
        word += line[place];
      }
    } else if ("|<>".includes(character)) {
      const message = `the page has no pipes or files; put a formula with ${character} in quotes`;
      throw new Fault(message, line, place, place + 1);
    } else {
      // A backslash before a letter is LaTeX, and stays.
      if (character === "\\" && /[^a-z]/i.test(line[place + 1] ?? "a")) place++;
      word = (word ?? "") + line[place];
    }
  }
  return word === null ? words : [...words, word];
}

/** A word as a shell wants it. */
export function quote(word) {
  return /^[\w.,=:/-]+$/.test(word) ? word : `"${word.replace(/["\\$`]/g, "\\$&")}"`;
}

/** The line without a prompt and the name of the program. */
export function withoutProgram(line) {
  return line.trim().replace(/^(\$\s+)?(\.\/)?montes(\s+|$)/, "");
}

/** A polynomial or a family that stands without a command, and the ranges and options after it. */
export function bare(line) {
  const start = line.search(/\s(--[a-z]|-p[\s=]*\d|\w+=\S*(\.\.|,))/);
  const subject = (start < 0 ? line : line.slice(0, start)).trim();
  const words = subject[0] in CLOSING ? split(subject) : [];
  return { subject: words.length === 1 ? words[0] : subject, rest: start < 0 ? [] : split(line.slice(start)) };
}

/** Whether the line starts with a command. A misspelt one counts, as the engine then suggests the right one. */
export async function isCommand(line, engine) {
  if (/^(--[a-z]|-[hV]$)/.test(line) || /^[a-z]{4,}\s+["'“]/i.test(line)) return true;
  return Boolean(await engine.call({ is_command: line.split(/\s/, 1)[0] }));
}

/** The command that a line without one stands for. */
export async function commandFor(line, engine) {
  const { subject, rest } = bare(line);
  const has = (pattern) => rest.some((word) => pattern.test(word));
  let name = has(/^(-p|--prime$)/) ? "local" : "field";
  if (has(/^--then/)) name = "check";
  else if (/^\w+=/.test(rest[0] ?? "")) name = "scan";
  else if (await engine.call({ is_family: subject })) name = "table";
  return [name, subject, ...rest].map(quote).join(" ");
}

const CLAIM_OPTIONS = { prime: "-p", if: "--if", then: "--then" };

/** The command for a family and the boxes of a claim. With no conclusion it is the table under the hypothesis. */
export function claimCommand({ subject, rest }, claim) {
  const given = Object.keys(CLAIM_OPTIONS).filter((box) => claim[box]);
  const options = given.flatMap((box) => [CLAIM_OPTIONS[box], claim[box]]);
  return [claim.then ? "check" : "table", subject, ...rest, ...options].map(quote).join(" ");
}

/** The family and the boxes of a claim, if they hold all that these words say. */
export function claimIn([name, family, ...options]) {
  if (name !== "check" || !family || family.startsWith("--") || bare(family).subject !== family) return null;
  const claim = { prime: "", if: "", then: "" };
  for (let place = 0; place < options.length; place += 2) {
    const box = Object.keys(CLAIM_OPTIONS).find((box) => CLAIM_OPTIONS[box] === options[place]);
    if (!box || claim[box] || !options[place + 1] || options[place + 1].includes("\n")) return null;
    claim[box] = options[place + 1];
  }
  return claim.then ? { family, claim } : null;
}

/** Brackets and stars are encoded too, since they end a link in Markdown and in mail. */
export function toAddress(command) {
  const encoded = (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  return `#${encodeURIComponent(command).replace(/[!'()*]/g, encoded)}`;
}

export function fromAddress(hash) {
  try {
    return decodeURIComponent(hash.slice(1));
  } catch {
    throw new Fault("the address is damaged: a % in it does not encode a character");
  }
}
