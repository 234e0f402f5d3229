// Reads enough Prolog to colour it, to complete its names and to find its clauses. The server judges it.

const RULE_HEADS = ["alignment", "misalignment", "must_align", "never_align"];
const OFF = "% off: "; // starts each line of a clause that is switched off; session/job.go knows it too

// The predicates that are the same in every corpus, with their arguments.
const FACTS = {
  anchor: "Source, Target", form: "Word, Form", lemma: "Word, Lemma", upos: "Word, Tag", feat: "Word, Feature", governs: "Head, Dependent", next_word: "Word, Next",
};
const LINK_FACTS = {
  link: "Source, Target", sure: "Source, Target", possible: "Source, Target", wrong: "Source, Target", confidence: "Source, Target, Confidence", source: "Word", target: "Word",
};

const TOKEN_PATTERN = new RegExp([
  String.raw`(?<comment>%.*|/\*[^]*?(?:\*/|$))`,
  String.raw`(?<number>0'(?:\\.|''|.)|\d[\w]*(?:\.\d+)?)`,
  String.raw`(?<quoted>(?<quote>['"\x60])(?:\\[^]|(?!\k<quote>)[^\\\n])*\k<quote>?)`,
  String.raw`(?<variable>[_\p{Lu}][\p{L}\p{M}\p{N}_]*)`,
  String.raw`(?<atom>\p{L}[\p{L}\p{M}\p{N}_]*)`,
  String.raw`(?<end>\.(?=\s|%|$))`,
  String.raw`(?<operator>[#$&*+\-./:<=>?@^~\\]+|[;!])`,
  String.raw`(?<space>\s+)`,
  String.raw`(?<plain>[^])`,
].join("|"), "gu");

function kindOfToken({ groups: found, 0: text, index, input }) {
  const kind = Object.keys(found).find((name) => found[name] !== undefined);
  if (kind === "comment") return text.startsWith(OFF) ? "comment off" : text.startsWith("%%") ? "comment title" : kind;
  if (kind !== "atom" || input[index + text.length] !== "(") return kind;
  if (RULE_HEADS.includes(text)) return "head";
  return Object.hasOwn(FACTS, text) || Object.hasOwn(LINK_FACTS, text) || report.names.relation.includes(text) ? "fact" : "call";
}

// tokensOf cuts a whole text into tokens, each with its offset and its line, from 1.
function tokensOf(text) {
  let line = 1;
  return [...text.matchAll(TOKEN_PATTERN)].map((match) => {
    const token = { text: match[0], kind: kindOfToken(match), from: match.index, line };
    line += token.text.split("\n").length - 1;
    return token;
  });
}

// clausesOf lists the clauses, and those that are switched off, with their offsets and their lines.
function clausesOf(tokens) {
  const clauses = [];
  let open;
  const extend = (token, start) => {
    if (!open) clauses.push(open = { from: token.from, line: token.line, ...start });
    Object.assign(open, { to: token.from + token.text.length, lastLine: token.line });
  };
  for (const token of tokens) {
    if (token.kind === "comment off" && (!open || open.off)) {
      extend(token, { off: true, rule: true });
      if (tokensOf(token.text.slice(OFF.length)).some(({ kind }) => kind === "end")) open = undefined;
    } else if (token.kind !== "space" && !token.kind.startsWith("comment")) {
      if (open?.off) open = undefined;
      extend(token, { off: false, rule: token.kind === "head", name: token.kind === "call" && token.text });
      if (token.kind === "end") open = undefined;
    }
  }
  return clauses;
}

// switched returns a text with one clause made a comment, or a clause again.
function switched(text, clause) {
  const before = text.slice(0, clause.from), lines = text.slice(clause.from, clause.to).split("\n"), after = text.slice(clause.to);
  if (clause.off) return before + lines.map((line) => line.replace(OFF, "")).join("\n") + after;
  const alone = [/(^|\n)$/.test(before) ? "" : "\n", /^[ \t]*(%|\n|$)/.test(after) ? "" : "\n"];
  return before + alone[0] + lines.map((line) => OFF + line).join("\n") + alone[1] + after;
}

const asAtom = (name) => (/^[a-z]\w*$/.test(name) ? name : `'${name.replace(/['\\]/g, "\\$&")}'`);

// completionsOf returns what may stand at the end of a text, and how much of that is typed already.
function completionsOf(text, predicates) {
  const last = tokensOf(text.slice(text.lastIndexOf("\n") + 1)).at(-1);
  const value = /\b(upos|feat)\(\s*\w+\s*,\s*('?[\w=[\]]*)$/.exec(text.slice(-200));
  if (last?.kind.startsWith("comment") || (!value && (last?.kind === "quoted" || last?.kind === "variable"))) return { typed: "", choices: [] };
  const typed = value ? value[2] : last?.kind === "atom" ? last.text : "";
  const all = value
    ? report.names[value[1]].map((name) => ({ name, text: asAtom(name), detail: "" }))
    : Object.entries(predicates).map(([name, parts]) => ({ name, text: `${name}(`, detail: `${parts})` }));
  const start = typed.replace("'", "").toLowerCase();
  const choices = all.filter(({ name, text: whole }) => name.toLowerCase().startsWith(start) && whole !== typed);
  return { typed, choices, isValue: Boolean(value) };
}
