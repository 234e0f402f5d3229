// Starts the live page, which asks the server for what it draws.

Object.assign(DEFAULTS, { show: "", correct: "", line: "", goal: "", word: "", side: "", as: "", from: "" });
NO_FILTER.show = "";

// surveyed adds to a view of the report what its figures were counted on.
const surveyed = (view) => (...parts) => html("div", {}, view(...parts),
  pairs.length < report.total && html("p", { class: "quiet sampled" }, `Links and errors are counted on a sample of ${counted(pairs.length, "pair")}, which starts with the annotated ones.`));

const liveErrorsView = () => (report.goldPairs > 0 ? surveyed(errorsView)() : html("p", { class: "empty" }, "Correct some pairs, and their errors will show here by cause."));

const VIEWS = { pairs: pairsView, editor: editorView, rules: surveyed(rulesView), errors: liveErrorsView, query: queryView, words: wordsView };

const PREPARATIONS = { pairs: preparePairs, rules: () => loadSurvey(true), errors: () => report.goldPairs > 0 && loadSurvey(true), words: prepareWords };
const newView = latest();

async function prepare(state) {
  try {
    if (live.fit) await PREPARATIONS[state.view]?.(state, newView());
    return Boolean(live.fit);
  } catch (error) {
    complain(error);
    return false;
  }
}

function liveKeys(state) {
  const { pair, link } = selection(state), toQueue = { q: () => go(listState("queue")) };
  if (state.view !== "pairs" || !pair) return toQueue;
  return {
    ...toQueue, c: () => setCorrecting(!state.correct),
    ...(link && { r: () => propose(pair, link), w: () => go(wordState(pair.word("source", link).form, "source")) }),
    ...(state.correct && !live.gold.fixed && correctingKeys(pair, state)),
  };
}

Object.assign(extras, { prepare, loadRows, listTools, rowMarks, pairTools, linkTools, ruleTools, wordLink, editing, shortcuts: liveKeys });
sync();
