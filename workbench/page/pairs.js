// The view of the pairs: a list, the chosen pair, and the reasons for the chosen link.

const LIST_BATCH = 60;

// listStart gives the first place that the list draws. It draws two batches.
const listStart = (at) => Math.max(at - (at % LIST_BATCH) - LIST_BATCH / 2, 0);

function pairList({ shown, at }, state) {
  const wanted = linkFilter(state);
  const item = (pair) => {
    const { errors } = pair, link = wanted && pair.firstLink(wanted);
    // The list is one stop for Tab; j and k move within it.
    const place = pair === shown[at] ? { "aria-current": "true" } : { tabindex: -1 };
    return html("a", { class: "pair-item", id: `pair-${pair.number}`, href: address({ pair: pair.number, ...NO_LINK }), ...place },
      html("small", {}, `#${pair.number}`, pair.id && html("bdi", { class: "id" }, pair.id), link && pair.wordsOf(link), extras.rowMarks(pair), errors > 0 && html("span", { class: "errors" }, counted(errors, "error"))),
      runningText(pair.source), runningText(pair.target));
  };
  const start = listStart(at);
  const earlier = start > 0 && html("a", { class: "more", href: address({ pair: shown[start - 1].number, ...NO_LINK }) }, `${count(start)} earlier`);
  return lazyList(html("nav", { id: "pair-list", "aria-label": "Pairs" }, earlier), shown, item, 2 * LIST_BATCH, start, extras.loadRows);
}

function filterBanner(state, shown) {
  const rule = report.rules[state.rule - 1], cause = report.causes.find((each) => each.id === state.cause);
  const what = [rule && `rule ${rule.number}`, cause && `“${cause.name}”`, state.q && `“${state.q}”`].filter(Boolean).join(" and ");
  return html("p", { id: "filter", role: "status" }, counted(shown.length, "pair"),
    what && [` with ${what} `, html("a", { id: "clear-filter", href: address({ ...NO_FILTER, pair: selection(state).pair?.number ?? "" }) }, "Show all")]);
}

const toggle = (id, text, pressed, changes) =>
  html("button", { id, type: "button", "aria-pressed": String(pressed), onclick: () => go(changes, { small: true }) }, text);

function pairToolbar({ shown, at, pair }, state, extra, kinds = kindsOf(pair)) {
  const step = (id, text, label, by) => html("button", { id, type: "button", "aria-label": label, disabled: !shown[at + by], onclick: () => stepPair(by) }, text);
  const parallel = orderOf(state) === "parallel";
  return html("div", { class: "toolbar" },
    html("span", { class: "group" }, step("previous", "‹", "Previous pair", -1), step("next", "›", "Next pair", 1)),
    html("h2", { id: "pair-title" }, `Pair ${pair.number}`),
    html("span", { class: "group" },
      toggle("as-trees", state.view === "methods" ? "Lines" : "Trees", state.mode !== "matrix", { mode: "trees" }),
      toggle("as-matrix", "Matrix", state.mode === "matrix", { mode: "matrix" })),
    (pair.source.rtl || pair.target.rtl) && toggle("parallel", "Both left to right", parallel, { order: parallel ? "own" : "parallel" }),
    extra, state.mode === "matrix" ? drawMatrixLegend(pair, kinds, state.view === "methods") : drawLegend(kinds));
}

function linkFacts(pair, link) {
  const row = (name, ...value) => [html("dt", {}, name), html("dd", {}, value)];
  const { account } = link, baseline = pair.packed.baseline ?? 0;
  const gold = pair.hasGold && { unjudged: "not judged", sure: "a sure link", possible: "a possible link", wrong: "not a link" }[link.verdict];
  return html("section", {},
    html("h3", {}, pair.wordsOf(link), html("span", { class: `badge ${kindOf(link)}` }, `${KINDS[kindOf(link)]} ${link.id}`)),
    link.cause && html("p", { id: "cause" }, html("b", {}, link.cause.name), ". ", link.cause.description),
    account && link.state !== "missed" && html("p", { id: "basis" }, html("b", {}, account.basis.name), ". ", account.basis.description),
    html("dl", {},
      gold && row("gold", gold),
      report.probabilistic && [
        row(report.votes ? "probability" : "by an HMM", `${link.joint.toFixed(2)} `, bar(link.joint)),
        row("forward", link.forward.toFixed(2), html("span", { class: "quiet" }, " · reverse "), link.reverse.toFixed(2))],
      account && [
        row("moved by", html("span", { id: "moved" }, [["words", account.words], ["position", account.position], ["rules", account.rules], ["baseline", baseline]]
          .filter(([name, tenths]) => tenths !== 0 || name === "words").map(([name, tenths]) => `${name}\u00a0${factor(tenths)}`).join(", "))),
        account.decision.some(Boolean) && row("decided by", html("span", { id: "decided" }, ["posteriors", "words", "other links", "group", "clauses"]
          .flatMap((name, at) => (account.decision[at] ? [`${name}\u00a0${factor(account.decision[at])}`] : [])).join(", "))),
        row("with no rule", account.unaided.toFixed(2), html("span", { class: "quiet" }, ` · a link needs ${report.threshold.toFixed(2)}`))],
      link.other && row(link.state === "missed" ? "rival" : "follows", html("a", { href: address({ link: link.other.id, reason: "" }) }, pair.wordsOf(link.other)))));
}

// proofOf lists the facts that prove a rule of one path on each side.
function proofOf(pair, rule, way) {
  const atom = (side, word) => `${side[0]}${pair.number}_${word.position}`;
  const arcs = (side) => rule.path[side].map((step, at) => {
    const words = way[side].slice(at, at + 2).map((word) => atom(side, word));
    return `${step.relation}(${(step.up ? words.reverse() : words).join(", ")})`;
  });
  const conditions = rule.path.conditions.map((each) => `${each.predicate}(${atom(each.side, way[each.side][each.word])}, ${each.atom})`);
  return [...arcs("source").reverse(), `anchor(${SIDES.map((side) => atom(side, way[side][0])).join(", ")})`, ...arcs("target"), ...conditions].join(", ");
}

// effectOf says how far a vote moves a link, and what would become of that without its rule.
function effectOf(link, { rule, strength, without }) {
  if (!report.votes) return undefined;
  const moves = rule.weight !== undefined || rule.kind === "alignment" ? `Moves ${rule.attaches ? "the attachment" : "it"} ${strength}. ` : "";
  const outcomes = link.state === "missed" ? ["there is still no link", "the link is made"] : ["the link falls", "the link stands"];
  return html("p", { id: "effect" }, moves,
    without !== undefined && ["Without this rule ", html("b", {}, outcomes[Number(without >= report.threshold)]), ` (${without.toFixed(2)}).`]);
}

function reasonPanel(pair, link, reason) {
  if (!reason) {
    const why = link.state === "anchor" ? "An anchor: rules start from it." : report.votes ? "No rule votes for this link." : "No rule gives this link.";
    return html("section", { id: "reason" }, html("p", { class: "quiet" }, why));
  }
  const { rule, anchor } = reason, from = anchor && html("p", { class: "quiet" }, "From the anchor ", pair.wordsOf(anchor));
  if (!rule) {
    const way = routes(pair, link, anchor), path = { source: stepsOf(way.source), target: stepsOf(way.target), conditions: [] };
    return html("section", { id: "reason" }, drawRule(path, way, "The paths from the nearest anchor"),
      html("div", {}, html("h3", {}, "The rule that is lacking"), from));
  }
  const way = rule.path && fitting(rule, pair, link, anchor);
  const all = html("a", { id: "pairs-of-rule", href: pairsAddress({ rule: rule.number, pair: pair.number, link: link.id }) }, "Its pairs");
  return html("section", { id: "reason" }, rule.path && drawRule(rule.path, way, rule.gloss),
    html("div", {}, fill(ruleHeading(rule), {}, [html("span", { class: "rule-tools" }, extras.ruleTools(rule), all)]),
      link.state === "anchor" && html("p", { class: "quiet" }, "An anchor needs no rule, but this one agrees."),
      html("p", {}, rule.gloss), clauseText(rule.clause), effectOf(link, reason), ruleFigures(rule),
      way ? clauseText(proofOf(pair, rule, way), { id: "proof", title: "The facts that prove it" }) : from));
}

function reasonChoices(pair, link, chosen) {
  const choice = (reason, at) => html("button",
    { id: `reason-${at}`, type: "button", "aria-pressed": String(reason === chosen), onclick: () => go({ link: link.id, reason: at }, { small: true }) },
    `Rule ${reason.rule.number}`, reason.anchor && [" from ", pair.wordsOf(reason.anchor)], html("b", {}, ` ${reason.strength}`));
  return link.reasons.length > 1 && html("div", { class: "choices" }, html("span", { class: "quiet" }, report.votes ? "Strongest votes" : "Rules that lead here, by precision"), link.reasons.map(choice));
}

function linkPanel({ pair, link, reason }, hint = "Click a link or a word, or press →, to see why.") {
  if (!link) return html("div", { id: "detail", class: "card quiet" }, hint);
  const facts = linkFacts(pair, link);
  fill(facts, {}, [reasonChoices(pair, link, reason)]);
  fill(facts.firstChild, {}, [extras.linkTools(pair, link)]);
  return html("div", { id: "detail", class: "card", "aria-live": "polite" }, facts, reasonPanel(pair, link, reason));
}

function pairsView(state) {
  const chosen = selection(state), { pair } = chosen;
  const side = html("aside", {}, extras.listTools(state), filterBanner(state, chosen.shown), pairList(chosen, state));
  if (!pair) return html("div", { class: "split" }, side, html("p", { class: "empty" }, "No pair to show."));
  const editing = extras.editing(chosen, state);
  const drawing = (state.mode === "matrix" ? drawMatrix : drawTrees)(pair, editing?.links ?? pair.links, { ...chosen, arcs: true, order: orderOf(state), ...editing });
  // A large drawing shrinks a little before it scrolls; to fit, it shrinks as far as it must.
  const least = (size) => `${state.fit ? 0 : 0.8 * drawing.getAttribute(size)}px`;
  Object.assign(drawing.style, { minWidth: least("width"), minHeight: least("height") });
  const fit = toggle("fit", "Fit", Boolean(state.fit), { fit: state.fit ? "" : "yes" });
  const save = html("button", { id: "save", type: "button", onclick: () => download(standalone(drawing), "image/svg+xml", `pair-${pair.number}.svg`) }, "Save SVG");
  return html("div", { class: "split" }, side,
    html("article", { id: "pair" }, pairToolbar(chosen, state, [fit, save], editing?.kinds), extras.pairTools(pair, state),
      html("div", { class: classes("card picture", editing && "editing") },
        html("p", { id: "sentences" }, SIDES.map((side) => runningText(pair[side], extras.wordLink(side)))),
        pair.fields.length > 0 && html("p", { id: "fields" }, pair.fields.map(([name, value]) => html("span", {}, html("bdi", {}, name), " ", html("b", {}, html("bdi", {}, shorten(value, 200)))))),
        html("div", { id: "figure", class: "scroller", tabindex: editing && 0, onscroll: keepHeadings }, drawing)),
      linkPanel(chosen, editing?.hint)));
}
