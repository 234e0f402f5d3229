// Draws a pair: the source with its arcs above, the target with its arcs below, and the links between.

const WORD_SIZE = 16, LABEL_SIZE = 11, LONGEST_WORD = 30;
const LEVEL_HEIGHT = 19, LINK_HEIGHT = 92, ROW_HEIGHT = 24, TAG_HEIGHT = 15, MARGIN = 14;

// arcsOf lists the dependencies of a sentence, each a level above the shorter ones that it spans.
function arcsOf(sentence) {
  const arcs = sentence.words.filter((word) => word.head !== NONE)
    .map((word) => ({ word, low: Math.min(word.position, word.head), high: Math.max(word.position, word.head) }))
    .sort((a, b) => a.high - a.low - (b.high - b.low));
  const levels = sentence.words.map(() => 0); // of the gap after each word
  for (const arc of arcs) {
    arc.level = 1 + largest(levels.slice(arc.low, arc.high));
    levels.fill(arc.level, arc.low, arc.high);
  }
  return arcs;
}

// layRow gives each word its centre, with room for its tag and for the label of an arc to its neighbour.
function layRow(sentence, { arcs, order }) {
  const widths = sentence.words.map((word) =>
    Math.max(textWidth(shorten(word.form, LONGEST_WORD), WORD_SIZE), arcs ? textWidth(word.tag, LABEL_SIZE - 1) : 0) + 14);
  const centres = [];
  sentence.words.forEach((word, at) => {
    if (at === 0) return centres.push(widths[0] / 2);
    const before = sentence.words[at - 1];
    const dependent = word.head === at - 1 ? word : before.head === at ? before : undefined;
    const label = arcs && dependent ? textWidth(dependent.relation, LABEL_SIZE) + 26 : 0;
    return centres.push(centres[at - 1] + Math.max((widths[at - 1] + widths[at]) / 2 + 2, label));
  });
  const width = centres.length ? centres.at(-1) + widths.at(-1) / 2 : 0;
  const reversed = sentence.rtl && order !== "parallel";
  const laid = arcs ? arcsOf(sentence) : [];
  const tagHeight = arcs && sentence.words.some((word) => word.tag) ? TAG_HEIGHT : 0;
  return {
    sentence, widths, width, tagHeight, reversed, arcs: laid, centres: reversed ? centres.map((x) => width - x) : centres,
    height: ROW_HEIGHT + tagHeight + largest(laid.map((arc) => arc.level)) * LEVEL_HEIGHT + MARGIN,
  };
}

// spread centres a row in the figure, and stretches it a little towards the other's width.
function spread(row, width) {
  const scale = Math.min((width - 2 * MARGIN) / Math.max(row.width, 1), 1.35);
  row.centres = row.centres.map((x) => width / 2 + (x - row.width / 2) * scale);
}

// In drawArc and drawRow, y turns a distance from the links into a coordinate.
function drawArc(row, arc, y, onRoute) {
  const to = row.centres[arc.word.position], head = row.centres[arc.word.head], way = Math.sign(to - head);
  const from = head + way * Math.max(10 - 2 * arc.level, 4), foot = ROW_HEIGHT + row.tagHeight + 2, top = foot + arc.level * LEVEL_HEIGHT - 2;
  const bend = 7;
  return svg("g", { class: classes("arc", onRoute && "on") },
    svg("path", { d: `M${from} ${y(foot)}V${y(top - bend)}Q${from} ${y(top)} ${from + way * bend} ${y(top)}` +
      `H${to - way * bend}Q${to} ${y(top)} ${to} ${y(top - bend)}V${y(foot + 4)}` }),
    svg("path", { class: "arrow", d: `M${to} ${y(foot - 1)}L${to - 3} ${y(foot + 5)}H${to + 3}Z` }),
    svg("text", { x: (from + to) / 2, y: y(top) + 3.5 }, arc.word.relation));
}

function drawRow(row, y, { linked, anchor, words = [], choose }) {
  const onRoute = (word) => words.includes(word) && words.includes(row.sentence.words[word.head]);
  return [
    row.arcs.map((arc) => drawArc(row, arc, y, onRoute(arc.word))),
    row.sentence.words.map((word, at) => svg("g",
      { class: classes("word", at === linked ? "linked" : at === anchor && "anchored"), onclick: (event) => choose?.(at, event) },
      svg("title", {}, [at, word.form, word.lemma, word.tag].filter((part) => part !== "").join(" · ")),
      svg("rect", { x: row.centres[at] - row.widths[at] / 2, y: Math.min(y(0), y(ROW_HEIGHT)), width: row.widths[at], height: ROW_HEIGHT, rx: 5 }),
      svg("text", { class: "form", x: row.centres[at], y: y(ROW_HEIGHT / 2) + 5.5, lang: row.sentence.language }, shorten(word.form, LONGEST_WORD)),
      row.tagHeight > 0 && svg("text", { class: "tag", x: row.centres[at], y: y(ROW_HEIGHT + TAG_HEIGHT / 2) + 3.5 }, word.tag))),
  ];
}

// kindOf names the look of a link, which has a line and a mark of its own as well as a colour.
// The anchor of the chosen reason looks like an anchor.
function kindOf(link, reason) {
  if (link.kind) return link.kind;
  if (link.state === "missed") return "missed";
  if (link.verdict === "wrong") return "wrong";
  return link.id === reason?.anchor?.id ? "anchor" : link.state;
}

function drawMark(kind, x, y) {
  const shapes = { wrong: `M${x - 4} ${y - 4}l8 8m0 -8l-8 8`, anchor: `M${x} ${y - 4.5}l4.5 4.5l-4.5 4.5l-4.5 -4.5z`,
    added: `M${x - 5} ${y}h10m-5 -5v10`, lost: `M${x - 5} ${y}h10`, dropped: `M${x - 3} ${y - 3}l6 6m0 -6l-6 6` };
  shapes.gained = shapes.added;
  if (kind === "missed" || kind === "maybe") return svg("circle", { class: "mark", cx: x, cy: y, r: 4 });
  return kind in shapes && svg("path", { class: "mark", d: shapes[kind] });
}

function describe(pair, link) {
  return `${link.id} ${pair.word("source", link).form} – ${pair.word("target", link).form}: ${KINDS[kindOf(link)]}`;
}

// pressable makes part of a drawing a button for a link. One that has a press of its own is for the mouse alone.
function pressable(pair, link, chosen, press) {
  if (press) return { id: `link-${link.id}`, onclick: (event) => press(link, event) };
  return {
    id: `link-${link.id}`, role: "button", tabindex: 0, "aria-label": describe(pair, link), "aria-pressed": String(link === chosen),
    onclick: () => chooseLink(link),
    onkeydown: (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      chooseLink(link);
    },
  };
}

// chooseWord chooses the next of the links of a word.
function chooseWord(links, chosen, side, position) {
  const own = links.filter((link) => link[side] === position);
  if (own.length > 0) chooseLink(own[(own.indexOf(chosen) + 1) % own.length]);
}

const bezier = ([a, b, c, d], t) => (1 - t) ** 3 * a + 3 * (1 - t) ** 2 * t * b + 3 * (1 - t) * t ** 2 * c + t ** 3 * d;

// drawTrees draws a pair with some links. Without arcs it is a plain picture, for comparing methods.
// While links are corrected, press takes a click on a link and pick one on a word, and picked is a word that waits for its partner.
function drawTrees(pair, links, { arcs, order, link: chosen, reason, press, pick, picked }) {
  const [source, target] = SIDES.map((side) => layRow(pair[side], { arcs: arcs && !press, order })), rows = { source, target }; // without arcs, more words fit
  const width = Math.max(rows.source.width, rows.target.width) + 2 * MARGIN;
  SIDES.forEach((side) => spread(rows[side], width));
  // Between rows that run opposite ways the links all meet in the middle, so they get more room, and marks go higher.
  const opposed = rows.source.reversed !== rows.target.reversed, markAt = opposed ? 0.3 : 0.5;
  const top = rows.source.height, bottom = top + LINK_HEIGHT * (press ? 1.5 : arcs ? 1 : 0.6) * (opposed ? 1.8 : 1);
  const y = { source: (distance) => top - distance, target: (distance) => bottom + distance };
  const anchor = reason?.anchor, way = chosen && routes(pair, chosen, anchor);

  const drawLink = (link) => {
    const [from, to] = SIDES.map((side) => rows[side].centres[link[side]]), kind = kindOf(link, reason), isAnchor = link.id === anchor?.id;
    const xs = [from, from, to, to], ys = [top + 1, top + 14, bottom - 14, bottom - 1];
    const d = `M${xs[0]} ${ys[0]}C${xs[1]} ${ys[1]} ${xs[2]} ${ys[2]} ${xs[3]} ${ys[3]}`;
    return svg("g", { class: classes("link", kind, link === chosen && "chosen", isAnchor && "source-anchor"), ...(arcs && link.state && pressable(pair, link, chosen, press)) },
      link.state && svg("title", {}, describe(pair, link)), svg("path", { class: "reach", d }), svg("path", { class: "line", d }),
      drawMark(kind, bezier(xs, markAt), bezier(ys, markAt)));
  };
  const unlinkedAnchor = anchor && !links.some((link) => link.id === anchor.id);
  return canvas({ width, height: bottom + rows.target.height },
    { class: classes("trees", chosen && !press && "has-choice"), role: "group", "aria-label": `Pair ${pair.number}` },
    unlinkedAnchor && drawLink(anchor), links.map(drawLink),
    SIDES.map((side) => drawRow(rows[side], y[side], {
      linked: (picked ?? chosen)?.[side], anchor: anchor?.[side], words: way?.[side],
      choose: arcs ? (position, event) => (pick ? pick(side, position, event) : chooseWord(links, chosen, side, position)) : undefined,
    })));
}

const KINDS = {
  found: "link", anchor: "anchor", wrong: "wrong", missed: "missed",
  gained: "gained", lost: "lost", unmade: "no link", sure: "sure", added: "added", maybe: "possible", dropped: "only the model",
};

// kindsOf lists the kinds of link that a pair may have.
function kindsOf(pair) {
  return ["found", "anchor", ...(pair.hasGold ? ["wrong", "missed"] : []), ...["gained", "lost"].filter((kind) => pair.links.some((link) => link.kind === kind))];
}

function drawLegend(kinds) {
  return html("span", { class: "legend" }, kinds.map((kind) => html("span", {},
    canvas({ width: 34, height: 12 }, { "aria-hidden": "true" },
      svg("g", { class: `link ${kind}` }, svg("path", { class: "line", d: "M0 6H34" }), drawMark(kind, 17, 6))),
    KINDS[kind])));
}
