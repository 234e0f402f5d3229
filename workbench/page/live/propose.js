// From a link to a rule: the clauses that would mend it, each with what else it would do.

const proposals = byId("proposals"), newProposal = latest();
let lastProposed = {};

const mendingOf = (link) => (link.state === "missed" ? "make" : "drop");

function linkTools(pair, link) {
  const wrong = link.verdict === "wrong" ? link.state !== "missed" : link.verdict === "sure" && link.state === "missed";
  return [
    link.change && link.kind !== link.change && html("span", { class: `badge ${link.change}` }, link.change),
    button("propose", wrong ? "Mend by a rule" : `${link.state === "missed" ? "Make" : "Drop"} it by a rule`, () => propose(pair, link), { class: wrong && "primary" }),
  ];
}

function proposalCard({ rule, text, mended, broken, unjudged }, at) {
  const accept = async () => {
    proposals.close();
    await changeTheory("accept", { text });
  };
  const changes = (name, noun, listed) => html("details", { class: name }, html("summary", { class: listed.total === 0 && "quiet" }, noun(listed.total)), changeChips(listed));
  return html("section", { class: "card proposal" },
    html("div", {}, html("p", {}, rule.gloss), clauseText(rule.clause),
      changes("mends", (total) => `Also mends ${counted(total, "link")} of your gold`, mended),
      changes("breaks", (total) => `Breaks ${count(total)}`, broken),
      changes("others", (total) => `Changes ${count(total)} that the gold does not settle`, unjudged)),
    html("div", {}, rule.path && drawRule(rule.path, undefined, rule.gloss)),
    html("div", { class: "verdict" }, button(`accept-${at}`, "Accept", accept, { class: "primary" }), html("small", {}, `weight ${rule.weight}`)));
}

// propose keeps its last answer, so that the user can look at a pair and come back.
async function propose(pair, link) {
  const show = (...content) => proposals.replaceChildren(fill(html("div"), {}, [
    html("div", { class: "toolbar" }, html("h2", { id: "proposals-title" }, `Rules that would ${mendingOf(link)} `, pair.wordsOf(link)),
      button("close-proposals", "Close", () => proposals.close())), content]));
  const key = JSON.stringify([live.version, pair.number, link.id]);
  show(html("p", { class: "quiet" }, html("progress"), " Searching…"));
  proposals.showModal();
  try {
    if (lastProposed.key !== key) lastProposed = { key, ...await call("propose", { number: pair.number, link: [link.source, link.target] }, newProposal()) };
    show(html("p", { class: "quiet" }, `Each was tried on ${counted(lastProposed.pairs, "pair")}, with the trained model held fixed.`), lastProposed.proposals.map(proposalCard));
    byId("accept-0").focus();
  } catch (error) {
    if (!wasStopped(error)) show(html("p", { class: "bad" }, error.message));
  }
}

proposals.addEventListener("close", newProposal);
window.addEventListener("hashchange", () => proposals.close());
