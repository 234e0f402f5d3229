// Draws a rule as two small trees, joined at the anchor. Heads stand above their dependents.

const STEP_HEIGHT = 54, NODE_HEIGHT = 24, NODE_SIZE = 13, TREE_GAP = 34;

// stepsOf describes a route through a tree as the steps of a rule.
function stepsOf(words) {
  return words.slice(1).map((word, at) => {
    const up = words[at].head === word.position;
    return { up, relation: (up ? words[at] : word).relation };
  });
}

// layTree places the words of one side: x runs outwards from the anchor, and y downwards.
function layTree(path, side, words) {
  const steps = path[side];
  const nodes = Array.from({ length: steps.length + 1 }, (_, at) => {
    const role = at === steps.length ? "linked" : at === 0 ? "anchored" : "between";
    const variable = { linked: "ST", anchored: "AB", between: "XY" }[role][SIDES.indexOf(side)];
    const conditions = path.conditions.filter((each) => each.side === side && each.word === at).map((each) => each.value);
    const parts = [variable, words ? shorten(words[at].form, 14) : "", shorten(conditions.join(" "), 26)];
    return { role, parts, width: Math.max(textWidth(parts.filter(Boolean).join("  "), NODE_SIZE) + 16, 30) };
  });
  const column = largest(nodes.map((node) => node.width));
  Object.assign(nodes[0], { x: TREE_GAP + column / 2, y: 0 });
  steps.forEach((step, at) => {
    const turns = (first) => steps[first] && steps[first + 1] && steps[first].up !== steps[first + 1].up;
    const slant = turns(at) || turns(at - 1) ? column / 2 + 6 : 0;
    Object.assign(nodes[at + 1], { x: nodes[at].x + slant, y: nodes[at].y + (step.up ? -STEP_HEIGHT : STEP_HEIGHT), step, inward: turns(at) });
  });
  return nodes;
}

function drawTree(nodes, way) {
  const edges = nodes.slice(1).map((node, at) => {
    const [head, dependent] = node.step.up ? [node, nodes[at]] : [nodes[at], node];
    const [x1, y1, x2, y2] = [way * head.x, head.y + NODE_HEIGHT / 2, way * dependent.x, dependent.y - NODE_HEIGHT / 2];
    const side = node.inward ? -way : way, angle = (Math.atan2(x1 - x2, y2 - y1) * 180) / Math.PI;
    return svg("g", { class: "edge" },
      svg("path", { d: `M${x1} ${y1}L${x2} ${y2}` }),
      svg("path", { class: "arrow", d: "M0 0l-3.5 -7h7z", transform: `translate(${x2} ${y2}) rotate(${angle})` }),
      svg("text", { x: (x1 + x2) / 2 + side * (x1 === x2 ? 7 : 12), y: (y1 + y2) / 2 + 2, "text-anchor": side < 0 ? "end" : "start" }, node.step.relation));
  });
  // The marks keep a right-to-left word from trading places with its neighbours.
  const boxes = nodes.map(({ role, parts: [variable, word, conditions], x, y, width }) => svg("g", { class: `node ${role}` },
    svg("rect", { x: way * x - width / 2, y: y - NODE_HEIGHT / 2, width, height: NODE_HEIGHT, rx: 5 }),
    svg("text", { x: way * x, y: y + 4.5 }, svg("tspan", { class: "variable" }, variable),
      word && svg("tspan", {}, ` \u2068${word}\u2069`), conditions && svg("tspan", { class: "condition" }, ` ${conditions}`))));
  return [edges, boxes];
}

// drawRule draws a path, with the words of an example if there is one.
function drawRule(path, example, label) {
  const [source, target] = SIDES.map((side) => layTree(path, side, example?.[side]));
  const inner = (node) => node.x - node.width / 2, all = source.concat(target);
  // A word on the anchor's level is reached from the side that its own tree leaves
  // free. The link gets there through the gap between the trees.
  const free = (node) => (node.y !== 0 ? 0 : node.step?.up ? -1 : 1);
  const end = (node, other, way) => {
    if (free(node)) return { x: way * node.x, y: (free(node) * NODE_HEIGHT) / 2, pullX: way * node.x * 0.8, pullY: free(node) * STEP_HEIGHT * 0.9 };
    const crosses = node.y * free(other) < 0;
    return { x: way * inner(node), y: node.y, pullX: crosses ? 0 : way * (inner(node) - 30), pullY: crosses ? -1.3 * node.y : node.y };
  };
  const from = end(source.at(-1), target.at(-1), -1), to = end(target.at(-1), source.at(-1), 1);
  const markX = from.y * to.y < 0 ? Math.sign(Math.abs(from.y) - Math.abs(to.y) || 1) * 20 : 0;
  const reach = (nodes) => largest(nodes.map((node, at) =>
    node.x + Math.max(node.width / 2, ...[node, nodes[at + 1]].map((each) => textWidth(each?.step?.relation ?? "", LABEL_SIZE + 1) + 10)))) + 4;
  const heights = all.map((node) => node.y).concat(from.pullY * 0.55, to.pullY * 0.55);
  const top = Math.min(...heights) - NODE_HEIGHT / 2 - 4, bottom = Math.max(...heights) + NODE_HEIGHT / 2 + 4;
  return canvas({ left: -reach(source), top, width: reach(source) + reach(target), height: bottom - top },
    { class: "rule-figure", role: "img", "aria-label": label },
    svg("g", { class: "link found chosen" }, svg("path", { class: "line", d: `M${from.x} ${from.y}C${from.pullX} ${from.pullY} ${to.pullX} ${to.pullY} ${to.x} ${to.y}` })),
    svg("g", { class: "link anchor" }, svg("path", { class: "line", d: `M${-inner(source[0])} 0H${inner(target[0])}` }), drawMark("anchor", markX, 0)),
    drawTree(source, -1), drawTree(target, 1));
}

// fitting returns the routes of a link if they are as long as a rule's steps.
function fitting(rule, pair, link, anchor) {
  if (!anchor) return undefined;
  const along = (side) => {
    const { words } = pair[side], from = anchor[side], to = link[side];
    if (!rule.path[side].some((step) => step.relation === "next_word")) return route(pair[side], from, to);
    return from <= to ? words.slice(from, to + 1) : words.slice(to, from + 1).reverse();
  };
  const way = { source: along("source"), target: along("target") };
  return SIDES.every((side) => way[side]?.length === rule.path[side].length + 1) ? way : undefined;
}

function ruleFigures(rule) {
  const figure = (name, value, detail) => html("span", {}, `${name} `, html("b", {}, value), detail && ` ${detail}`);
  return html("p", { class: "figures" },
    rule.covered > 0 ? [figure("coverage", count(rule.correct)), figure("precision", percent(rule.correct, rule.covered))] : html("span", {}, "no statistics"),
    rule.weight !== undefined && figure("weight", String(rule.weight)),
    rule.decided !== undefined && figure("decides", count(rule.decided)),
    rule.judged > 0 && figure("against gold", percent(rule.right, rule.judged), `of ${count(rule.judged)}`),
    rule.subsumedBy > 0 && html("span", {}, `subsumed by rule ${rule.subsumedBy}`));
}

// clauseText shows a clause whose lines break between its goals.
const clauseText = (text, attributes = {}) =>
  html("code", attributes, text.split(/(?<=\),|:-) /).map((goal, at) => [at > 0 && " ", html("span", {}, goal)]));

const KIND_NAMES = { misalignment: "against", must_align: "always", never_align: "never" };

const ruleHeading = (rule) => html("h3", {}, `Rule ${rule.number}`,
  html("span", { class: `badge ${rule.class}` }, KIND_NAMES[rule.kind] ?? (report.votes && rule.attaches ? "attachment" : rule.class)));
