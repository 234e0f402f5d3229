// The views of the rules, the errors, the methods and the curve.

const RULE_BATCH = 48;
const RULE_ORDERS = {
  coverage: (rule) => (rule.kind === "alignment" ? rule.correct : -1 / (1 + rule.correct)), // what speaks against links covers most, and goes last
  precision,
  decided: (rule) => rule.decided,
  gold: (rule) => (rule.judged > 0 ? rule.right / rule.judged : -1),
  file: (rule) => -rule.number,
};

function ruleCard(rule) {
  const pair = pairByNumber.get(rule.example?.[0]);
  const [link, anchor] = pair ? [...groups(rule.example, 2, 1)].map(linkOf) : [];
  return html("a", { class: "card rule", id: `rule-${rule.number}`, href: pairsAddress({ rule: rule.number, pair: pair?.number ?? "", link: link?.id ?? "" }) },
    ruleHeading(rule),
    html("div", { class: "drawing" }, rule.path && drawRule(rule.path, pair && fitting(rule, pair, link, anchor), rule.gloss)),
    html("p", {}, rule.gloss), clauseText(rule.clause), ruleFigures(rule));
}

// rulesView draws at least as far as the rule whose pairs were last on show.
function rulesView(state, lastRule) {
  const terms = searchTerms(state.find), key = Object.hasOwn(RULE_ORDERS, state.sort) ? RULE_ORDERS[state.sort] : RULE_ORDERS.coverage;
  const inClass = (rule) => !state.class || (state.class === "subsumed" ? rule.subsumedBy > 0 : rule.class === state.class);
  const matches = (rule) => terms.every((term) => term === `#${rule.number}` || fold(`${rule.clause} ${rule.gloss}`).includes(term));
  const shown = report.rules.filter((rule) => inClass(rule) && matches(rule)).sort((a, b) => key(b) - key(a));
  const isomorphic = report.rules.filter((rule) => rule.class === "isomorphic");
  const coverage = (rules) => rules.reduce((sum, rule) => sum + (rule.kind === "alignment" ? rule.correct : 0), 0);
  const shares = `Isomorphic: ${percent(isomorphic.length, report.rules.length)} of the rules, ${percent(coverage(isomorphic), coverage(report.rules))} of the coverage.`;
  const kinds = Object.fromEntries([["", "all"], ...report.rules.map((rule) => [rule.class, rule.class]), ["subsumed", "subsumed by another"]]);
  const orders = { coverage: "coverage", precision: "precision", decided: "links decided", ...(report.goldPairs > 0 && { gold: "precision against gold" }), file: "number" };
  return html("div", { class: "sheet" },
    html("div", { class: "toolbar" },
      html("h2", { id: "rule-count", role: "status" }, shown.length < report.rules.length && `${count(shown.length)} of `, counted(report.rules.length, "rule")),
      menu("sort", "Sort by", orders, state.sort, (sort) => go({ sort })),
      menu("class", "Class", kinds, state.class, (value) => go({ class: value })),
      html("span", { class: "legend" }, `${shares} A and B are the anchor; S and T get the link.`)),
    lazyList(html("div", { class: "rules" }), shown, ruleCard, RULE_BATCH + shown.indexOf(lastRule) + 1));
}

const needsGold = (what) => html("p", { class: "empty" }, `${what} gold links: make the report with `, html("code", {}, "--gold"), ".");

// commonest lists the word pairs that a cause most often befalls.
function commonest(cause) {
  const found = new Map();
  for (const pair of pairs.filter((each) => each.hasGold)) {
    for (const link of pair.links.filter((each) => each.cause === cause)) {
      const key = JSON.stringify(SIDES.map((side) => pair.word(side, link).form.toLowerCase()));
      if (!found.has(key)) found.set(key, { pair, link, times: 0 });
      found.get(key).times++;
    }
  }
  return [...found.values()].sort((a, b) => b.times - a.times).slice(0, 6);
}

function errorsView() {
  if (report.goldPairs === 0) return needsGold("Errors are counted against");
  const most = largest(report.causes.map((cause) => cause.count), 1);
  const column = (title, missed) => {
    const causes = report.causes.filter((cause) => cause.missed === missed && cause.count > 0).sort((a, b) => b.count - a.count);
    const total = causes.reduce((sum, cause) => sum + cause.count, 0);
    return html("section", {}, html("h2", {}, `${title}: ${count(total)}`), causes.map((cause) => html("div", { class: classes("card cause", missed ? "missed" : "wrong") },
      html("h3", {}, html("a", { id: `cause-${cause.id}`, href: pairsAddress({ cause: cause.id }) }, cause.name), html("span", {}, `${count(cause.count)} · ${percent(cause.count, total)}`)),
      bar(cause.count / most), html("p", {}, cause.description),
      html("p", { class: "chips" }, commonest(cause).map(({ pair, link, times }) =>
        html("a", { href: pairsAddress({ cause: cause.id, pair: pair.number, link: link.id }) }, pair.wordsOf(link), times > 1 && html("small", {}, ` ×${times}`)))))));
  };
  return html("div", { class: "sheet columns" }, column("Missed sure links", true), column("Wrong links", false));
}

const SCORES = { aer: "AER", precision: "Precision", recall: "Recall", f: "F" };

function methodsView(state) {
  const gold = report.goldPairs > 0, chosen = selection(state), { pair } = chosen;
  const best = (score) => (score === "aer" ? Math.min : Math.max)(...report.methods.map((method) => method.scores[score]));
  const scores = (method) => Object.keys(SCORES).map((score) => html(method.scores[score] === best(score) ? "b" : "span", {}, method.scores[score].toFixed(1)));
  const headings = ["Method", ...(gold ? Object.values(SCORES) : []), "Links", `Agreement with ${report.methods[0].name}`];
  const rows = report.methods.map((method) => [method.name, ...(gold ? scores(method) : []), count(method.links), method.agreement.toFixed(1)]);
  const draw = state.mode === "matrix" ? drawMatrix : drawTrees;
  return html("div", { class: "sheet" },
    html("div", { id: "scores", class: "card scroller" }, table(headings, rows)),
    pair ? pairToolbar(chosen, state, filterBanner(state, chosen.shown)) : filterBanner(state, chosen.shown),
    pair && html("div", { class: "methods" }, report.methods.map((method, at) => html("section", { class: "card" }, html("h3", {}, method.name),
      html("div", { class: "scroller" }, draw(pair, pair.linksOf(at), { plain: true, order: state.order }))))));
}

function curveView() {
  if (report.goldPairs === 0) return needsGold("The curve is scored against");
  if (!report.curve) return html("p", { class: "empty" }, "This report has no curve: that takes trees on both sides, and no ", html("code", {}, "--no-curve"), ".");
  const rows = report.curve.points.map((point) => [count(point.pairs), count(point.rules), ...Object.keys(SCORES).map((score) => point[score].toFixed(1))]);
  return html("div", { class: "sheet" }, html("h2", {}, "How many pairs do rules need?"),
    html("p", { class: "quiet" }, "Rules are induced from the first pairs of the corpus, then projected from the anchors of the gold pairs. At 0 the anchors stand alone."),
    html("div", { class: "columns" },
      html("img", { id: "curve", class: "card", src: report.curve.image, alt: "Precision, recall and F against training pairs; the table has the figures" }),
      html("div", { class: "card scroller" }, table(["Pairs", "Rules", ...Object.values(SCORES)], rows))));
}
