// Builds elements. Text from the corpus enters the page only here, as text
// nodes and attribute values, so it is never read as markup.

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

// In attributes, onclick and the like are listeners; false and undefined are left out.
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value !== undefined) element.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child !== false && child !== undefined && child !== null) element.append(child);
  }
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS(SVG_NAMESPACE, tag), attributes, children);
const classes = (...names) => names.filter(Boolean).join(" ");

// canvas returns a drawing of the given box.
function canvas({ left = 0, top = 0, width, height }, attributes, ...children) {
  return svg("svg", { width, height, viewBox: `${left} ${top} ${width} ${height}`, ...attributes }, children);
}

const ruler = document.createElement("canvas").getContext("2d");
const FONT_FAMILY = getComputedStyle(document.body).fontFamily;

function textWidth(text, size) {
  ruler.font = `500 ${size}px ${FONT_FAMILY}`;
  return ruler.measureText(text).width;
}

function shorten(text, most) {
  const characters = [...text];
  return characters.length > most ? characters.slice(0, most - 1).join("") + "…" : text;
}

const count = (number) => number.toLocaleString("en");
const counted = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
const percent = (part, whole) => `${Math.round((100 * part) / Math.max(whole, 1))}%`;
const largest = (numbers, least = 0) => numbers.reduce((a, b) => Math.max(a, b), least);

function bar(share) {
  const filled = html("span");
  filled.style.width = `${100 * Math.min(share, 1)}%`;
  return html("span", { class: "bar", "aria-hidden": "true" }, filled);
}

function table(headings, rows) {
  return html("table", {},
    html("thead", {}, html("tr", {}, headings.map((heading) => html("th", { scope: "col" }, heading)))),
    html("tbody", {}, rows.map(([name, ...cells]) =>
      html("tr", {}, html("th", { scope: "row" }, name), cells.map((cell) => html("td", {}, cell))))));
}

function menu(id, label, choices, chosen, choose) {
  return html("label", {}, label, " ",
    html("select", { id, onchange: (event) => choose(event.target.value) },
      Object.entries(choices).map(([value, text]) => html("option", { value, selected: value === chosen }, text))));
}

// lazyList draws a batch of the items from start on, and the next batch on request, once load has those.
function lazyList(container, items, draw, batch, start = 0, load = undefined) {
  const more = html("button", { type: "button", class: "more", onclick: async () => {
    more.disabled = true;
    await load?.(items.slice(start, start + batch)).finally(() => { more.disabled = false; });
    more.disabled = false;
    extend()?.focus();
  } });
  function extend() {
    const added = items.slice(start, start + batch).map(draw);
    start += added.length;
    more.before(...added);
    more.textContent = `Show more (${count(items.length - start)} left)`;
    more.hidden = start >= items.length;
    return added[0];
  }
  container.append(more);
  extend();
  return container;
}

const NOT_IN_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

// standalone returns a drawing as an SVG file that needs no style sheet.
function standalone(drawing) {
  const properties = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-dasharray", "opacity", "paint-order",
    "font-family", "font-size", "font-weight", "text-anchor", "writing-mode", "unicode-bidi"];
  const copy = drawing.cloneNode(true);
  copy.removeAttribute("style");
  const copies = copy.querySelectorAll("*");
  drawing.querySelectorAll("*").forEach((original, at) => {
    const style = getComputedStyle(original);
    for (const property of properties) copies[at].setAttribute(property, style.getPropertyValue(property));
  });
  copy.prepend(svg("rect", { width: "100%", height: "100%", fill: getComputedStyle(drawing.closest(".card")).backgroundColor }));
  return new XMLSerializer().serializeToString(copy).replace(NOT_IN_XML, "\ufffd");
}

function download(text, type, name) {
  html("a", { href: URL.createObjectURL(new Blob([text], { type })), download: name }).click();
}
