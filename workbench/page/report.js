// Starts a report, whose payload has all its pairs.

const VIEWS = { pairs: pairsView, rules: rulesView, errors: errorsView, methods: methodsView, curve: curveView };

let foldedStrings;

// wordTest returns a test of whether a packed sentence has a word or a lemma that
// starts with the term, or has that tag or relation. Unspaced text may span words.
function wordTest(term) {
  foldedStrings ??= report.strings.map(fold);
  const forms = (sentence) => sentence.filter((_, at) => at % 5 === 0);
  if (UNSPACED.test(term)) return (sentence) => forms(sentence).map((form) => foldedStrings[form]).join("").includes(term);
  const starts = foldedStrings.map((text) => text.startsWith(term));
  return (sentence) => sentence.some((value, at) => (at % 5 < 2 ? starts[value] : at % 5 < 4 && foldedStrings[value] === term));
}

// searchPairs finds the pairs that have every term. "#12" is pair 12.
function searchPairs(query) {
  const tests = searchTerms(query).map((term) => {
    if (/^#\d+$/.test(term)) return (pair) => pair.number === Number(term.slice(1));
    const has = wordTest(term);
    const inFields = (pair) => pair.packed.fields?.some((place, at) => at % 2 === 1 && foldedStrings[place].split(/\s+/).includes(term));
    return (pair) => has(pair.packed.source) || has(pair.packed.target) || inFields(pair);
  });
  return pairs.filter((pair) => tests.every((test) => test(pair)));
}

let lastFiltered = {};

function filteredPairs(state) {
  const key = JSON.stringify([state.q, state.rule, state.cause]);
  if (key !== lastFiltered.key) {
    const wanted = linkFilter(state);
    lastFiltered = { key, pairs: searchPairs(state.q).filter((pair) => !wanted || pair.links.some(wanted)) };
  }
  return lastFiltered.pairs;
}

takeRules(report.rules);
takePairs(report);
render();
