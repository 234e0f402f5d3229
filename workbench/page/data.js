// Reads the payload, whose layout is in payload.go. A pair is unpacked when it is first needed.

const report = JSON.parse(document.getElementById("payload").textContent);
const NONE = -1;
const STATES = ["found", "anchor", "missed"];
const VERDICTS = ["unjudged", "sure", "possible", "wrong"];
const SIDES = ["source", "target"];

function* groups(numbers, size, start = 0) {
  for (let at = start; at < numbers.length; at += size) yield numbers.slice(at, at + size);
}

const linkOf = ([source, target]) => ({ source, target, id: `${source}-${target}` });

// factor spells out the log of a factor, given in tenths.
function factor(tenths) {
  const size = Math.exp(Math.abs(tenths) / 10);
  return (tenths < 0 ? "÷" : "×") + (size >= 1e6 ? `10^${Math.round(Math.log10(size))}` : size.toFixed(size < 10 ? 1 : 0));
}

function unpackLink(numbers) {
  const [, , state, verdict, cause, joint, forward, reverse, otherSource, otherTarget] = numbers;
  const [basis, words, position, rules, unaided, ...decision] = numbers.slice(10, 20);
  const account = report.votes ? { basis: report.bases[basis], words, position, rules, unaided: unaided / 100, decision } : undefined;
  const reasons = [...(account ? groups(numbers, 5, 20) : groups(numbers, 4, 10))].map(([rule, source, target, vote, without]) => ({
    rule: report.rules[rule], anchor: source === NONE ? undefined : linkOf([source, target]),
    strength: account ? factor(vote) : (vote / 100).toFixed(2), without: without >= 0 ? without / 100 : undefined,
  }));
  return {
    ...linkOf(numbers), state: STATES[state], verdict: VERDICTS[verdict], cause: report.causes[cause], reasons, account,
    joint: joint / 100, forward: forward / 100, reverse: reverse / 100,
    other: otherSource === NONE ? undefined : linkOf([otherSource, otherTarget]), // its rival if it was missed, or else its host
  };
}

const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u;
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\u3000-\u303f\u30fc\uff00-\uffef]/u;
// Browsers pick the shapes of Han characters by language.
const LANGUAGES = [["ja", /[\p{sc=Hiragana}\p{sc=Katakana}]/u], ["ko", /\p{sc=Hangul}/u], ["zh", /\p{sc=Han}/u]];

function unpackSentence(numbers, strings) {
  const words = [...groups(numbers, 5)].map(([form, lemma, tag, relation, head], position) => ({
    position, head, form: strings[form], lemma: strings[lemma], tag: strings[tag], relation: strings[relation],
  }));
  const lettered = words.filter((word) => /\p{L}/u.test(word.form));
  const rtl = 2 * lettered.filter((word) => RIGHT_TO_LEFT.test(word.form)).length > lettered.length;
  const language = LANGUAGES.find(([, script]) => words.some((word) => script.test(word.form)))?.[0] ?? "";
  return { words, rtl, language };
}

// runningText joins the words of a sentence. Chinese and Japanese take no spaces. With wrap, each word is what that makes of it.
function runningText(sentence, wrap = undefined) {
  const pieces = sentence.words.map((word, at) => {
    const joined = at === 0 || UNSPACED.test(word.form[0]) || UNSPACED.test(sentence.words[at - 1].form.at(-1));
    return [joined ? "" : " ", wrap ? wrap(word) : word.form];
  });
  return html("span", { class: "running", dir: sentence.rtl ? "rtl" : "ltr", lang: sentence.language }, wrap ? pieces : pieces.flat().join(""));
}

class Pair {
  constructor(packed, strings) {
    this.packed = packed;
    this.strings = strings;
    this.number = packed.number;
  }
  get source() { return (this.unpackedSource ??= unpackSentence(this.packed.source, this.strings)); }
  get target() { return (this.unpackedTarget ??= unpackSentence(this.packed.target, this.strings)); }
  get links() { return (this.unpackedLinks ??= this.packed.links.map(unpackLink)); }
  get errors() { return this.links.filter((link) => link.cause).length; }
  get fields() { return [...groups(this.packed.fields ?? [], 2)].map((field) => field.map((place) => this.strings[place])); }
  get id() { return this.fields.find(([name]) => name === "id")?.[1]; }
  get hasGold() { return this.number < report.goldPairs; }
  get posteriors() { return [...groups(this.packed.posteriors, 3)].map((cell) => ({ ...linkOf(cell), joint: cell[2] / 100 })); }
  get possible() { return [...groups(this.packed.possible, 2)].map(linkOf); }

  // linksOf returns the links of one of report.methods, and the sure links that it missed.
  linksOf(method) {
    if (method === 0) return this.links;
    const found = [...groups(this.packed.others[method - 1], 3)].map((link) => ({ ...linkOf(link), state: "found", verdict: VERDICTS[link[2]] }));
    const ids = new Set(found.map((link) => link.id));
    const missed = this.links.filter((link) => link.verdict === "sure" && !ids.has(link.id));
    return found.concat(missed.map((link) => ({ ...link, state: "missed" })));
  }

  // firstLink returns the first that passes a test.
  firstLink(wanted) { return this.links.find(wanted); }

  word(side, link) { return this[side].words[link[side]]; }

  wordsOf(link) {
    const [source, target] = SIDES.map((side) => html("bdi", { lang: this[side].language }, this.word(side, link).form));
    return html("span", { class: "word-pair" }, source, " – ", target);
  }
}

// The pairs from which the rules take their examples, and on which the errors are shown.
let pairs = [], pairByNumber = new Map();

function takePairs(payload) {
  pairs = payload.pairs.map((packed) => new Pair(packed, payload.strings));
  pairByNumber = new Map(pairs.map((pair) => [pair.number, pair]));
}

function takeRules(rules) {
  report.rules = rules;
  rules.forEach((rule, index) => { rule.number = index + 1; });
}

const precision = (rule) => (rule.covered > 0 ? rule.correct / rule.covered : 1);

// route lists the words from one word to another along the tree, or is undefined if none joins them.
function route(sentence, from, to) {
  const ancestors = (position) => {
    const line = [];
    for (; position !== NONE; position = sentence.words[position].head) line.push(sentence.words[position]);
    return line;
  };
  const up = ancestors(from), down = ancestors(to);
  const turn = up.findIndex((word) => down.includes(word));
  return turn < 0 ? undefined : up.slice(0, turn).concat(down.slice(0, down.indexOf(up[turn]) + 1).reverse());
}

// routes gives the route on each side from an anchor to a link, if both exist.
function routes(pair, link, anchor) {
  const [source, target] = SIDES.map((side) => anchor && route(pair[side], anchor[side], link[side]));
  return source && target && { source, target };
}

// fold drops case, accents and Arabic vowel marks, for search.
const fold = (text) => text.normalize("NFKD").replace(/\p{Mn}/gu, "").toLowerCase();

const searchTerms = (query) => fold(query).split(/\s+/).filter(Boolean);
