// From the engine's HTML to nodes of the page.

// The engine escapes all that was typed. As a second guard, only its own kinds of markup get through.
const ELEMENTS = new Set(
  "div span p pre b i em strong br sub sup h1 h2 h3 h4 ul ol li table caption thead tbody tr th td svg g rect polygon polyline line path circle text tspan title".split(" "),
);
const ATTRIBUTES = new Set(
  "style colspan rowspan width height viewBox font-family font-size font-weight font-style fill stroke stroke-width stroke-dasharray points d x y x1 y1 x2 y2 cx cy r dy text-anchor".split(" "),
);

// Cells with fewer characters than the first are not broken, and those with more than the second get room.
const SHORT_CELL = 18;
const LONG_CELL = 24;

// So many characters of a formula fit on a line of a phone.
const UNBROKEN_FORMULA = 26;

function clean(root) {
  for (const element of root.querySelectorAll("*")) {
    if (!ELEMENTS.has(element.localName)) element.replaceWith(element.textContent);
    for (const name of element.getAttributeNames()) {
      if (!ATTRIBUTES.has(name)) element.removeAttribute(name);
    }
  }
}

/** A run of letters such as abx is a product, and one such as mod or index is a word. */
function isWord(letters) {
  return /^(gcd|lcm|and|or|if|is|in|of|at|for)$/.test(letters) || /^(?=...).+[aeiou]/i.test(letters);
}

function slantVariables(formula) {
  const walker = document.createTreeWalker(formula, NodeFilter.SHOW_TEXT);
  const texts = [];
  while (walker.nextNode()) texts.push(walker.currentNode);
  for (const text of texts) {
    const pieces = text.data.split(/([a-zA-Zα-ω]+)/);
    if (pieces.length === 1) continue;
    const slanted = document.createDocumentFragment();
    pieces.forEach((piece, place) => {
      if (place % 2 === 0 || isWord(piece)) slanted.append(piece);
      else slanted.append(Object.assign(document.createElement("i"), { textContent: piece }));
    });
    text.replaceWith(slanted);
  }
}

/** Lets a line break at the commas of a formula, and elsewhere only in a long stretch without one. */
function keepTogether(formula) {
  const pieces = [...formula.childNodes].flatMap((node) =>
    node.nodeType === Node.TEXT_NODE ? node.data.split(/(?<=,)( )/) : [node],
  );
  const stretches = [document.createElement("span")];
  formula.replaceChildren(stretches[0]);
  for (const piece of pieces) {
    if (piece === " " && stretches.at(-1).lastChild?.textContent.endsWith(",")) {
      stretches.push(document.createElement("span"));
      formula.append(piece, stretches.at(-1));
    } else {
      stretches.at(-1).append(piece);
    }
  }
  for (const stretch of stretches) {
    if (stretch.textContent.length <= UNBROKEN_FORMULA) stretch.className = "short";
  }
}

/** Lets something wide scroll by itself, with the keyboard too. */
function letScroll(element) {
  const frame = Object.assign(document.createElement("div"), { className: "scroll", tabIndex: 0 });
  element.replaceWith(frame);
  frame.append(element);
  if (frame.nextSibling?.localName === "br" && element.localName === "svg") frame.nextSibling.remove();
}

export function typeset(html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  const root = template.content;
  clean(root);
  // The inline styles are for notebooks, which have no style sheet of ours.
  for (const formula of root.querySelectorAll('span[style*="serif"]')) {
    formula.removeAttribute("style");
    keepTogether(formula);
    slantVariables(formula);
  }
  for (const cell of root.querySelectorAll("th, td")) {
    cell.removeAttribute("style");
    if (cell.textContent.length < SHORT_CELL) cell.className = "short";
    if (cell.textContent.length > LONG_CELL) cell.className = "long";
  }
  for (const drawing of root.querySelectorAll("svg")) {
    drawing.setAttribute("role", "img");
    drawing.setAttribute("aria-label", "A drawing of what the text describes");
  }
  root.querySelectorAll("table, svg").forEach(letScroll);
  return root;
}
