// An editor of Prolog: a text area with no ink, which lies over a coloured copy of its text.

class Editor {
  // Options: the id and the label of the area; predicates() for completion; onapply(), onchange(), oncursor(); and onswitch(clause) for a gutter.
  constructor(options) {
    Object.assign(this, { options, problems: [], clauses: [], tokens: [] });
    this.lines = html("div", { class: "lines" });
    this.choices = html("div", { id: `${options.id}-choices`, class: "completions", role: "listbox", "aria-label": "Completions", hidden: true });
    this.area = html("textarea", {
      id: options.id, "aria-label": options.label, "aria-autocomplete": "list", "aria-controls": this.choices.id, dir: "ltr",
      spellcheck: "false", autocapitalize: "off", autocomplete: "off", autocorrect: "off",
      oninput: (event) => this.edited(event), onkeydown: (event) => this.pressed(event), onblur: () => this.offer([]),
      onclick: () => this.offer([]), onselectionchange: () => options.oncursor?.(),
    });
    this.element = html("div", { class: classes("editor", options.onswitch && "numbered") }, html("div", { class: "page" }, this.lines, this.area, this.choices));
    this.paint();
  }

  get text() { return this.area.value; }

  // Setting the text replaces only what differs, so the caret stays.
  set text(text) {
    const old = this.text, shorter = Math.min(old.length, text.length);
    let head = 0, tail = 0;
    while (head < shorter && old[head] === text[head]) head++;
    while (head + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    if (old !== text) this.area.setRangeText(text.slice(head, text.length - tail), head, old.length - tail, old === "" ? "start" : "preserve");
    this.paint();
  }

  get line() { return this.text.slice(0, this.area.selectionStart).split("\n").length; }
  get clause() {
    const { line } = this;
    return this.clauses.find((clause) => clause.line <= line && line <= clause.lastLine);
  }

  mark(problems) {
    this.problems = problems;
    this.paint();
  }

  goTo(line, column = 1) {
    const before = this.text.split("\n").slice(0, line - 1), offset = before.join("\n").length + Math.min(before.length, 1) + Math.max(column - 1, 0);
    this.area.focus({ preventScroll: true });
    this.area.setSelectionRange(offset, offset);
    this.lines.children[line - 1]?.scrollIntoView({ block: "center" });
  }

  revealCaret() {
    this.lines.children[this.line - 1].scrollIntoView({ block: "nearest" });
    if (this.offered) this.placeChoices(this.area.selectionStart - this.offered.typed.length);
  }

  // paint draws again the lines that have changed.
  paint() {
    this.tokens = tokensOf(this.text);
    this.clauses = clausesOf(this.tokens);
    const rows = [{ pieces: [] }];
    for (const { text, kind } of this.tokens) {
      text.split("\n").forEach((piece, at) => {
        if (at > 0) rows.push({ pieces: [] });
        if (piece) rows.at(-1).pieces.push([piece, kind]);
      });
    }
    for (const clause of this.clauses.filter(({ rule }) => rule && this.options.onswitch)) rows[clause.line - 1].on ??= !clause.off;
    for (const problem of this.problems.filter(({ line }) => line > 0)) rows[Math.min(problem.line, rows.length) - 1].problem ??= problem;
    const keys = rows.map((row) => JSON.stringify(row)), old = [...this.lines.children];
    let head = 0, tail = 0;
    while (head < Math.min(old.length, rows.length) && old[head].key === keys[head]) head++;
    while (head + tail < Math.min(old.length, rows.length) && old.at(-1 - tail).key === keys.at(-1 - tail)) tail++;
    old.slice(head, old.length - tail).forEach((line) => line.remove());
    for (let at = head; at < rows.length - tail; at++) this.lines.insertBefore(Object.assign(this.drawLine(rows[at]), { key: keys[at] }), old[old.length - tail] ?? null);
    this.area.scrollTop = 0;
  }

  // drawLine underlines the token at the column of a problem, or with no column all of them.
  drawLine({ pieces, on, problem }) {
    let column = 1;
    const code = html("span", { class: "code", "aria-hidden": "true" }, pieces.map(([text, kind], at) => {
      const from = column;
      column += [...text].length;
      const here = problem && (!problem.column || (from <= problem.column && (problem.column < column || at === pieces.length - 1)));
      return html("span", { class: classes(kind, here && "faulty") }, text);
    }));
    const line = html("div", { class: classes("line", problem && (problem.warning ? "warned" : "failed")) }, code);
    const onclick = (event) => {
      event.preventDefault();
      const number = [...this.lines.children].indexOf(line) + 1;
      this.options.onswitch(this.clauses.find((clause) => clause.rule && clause.line === number));
    };
    return fill(line, {}, [
      problem && html("span", { class: "sign", title: problem.message }, "!"),
      on !== undefined && !problem && html("input", { type: "checkbox", checked: on, tabindex: -1, title: "Switch this clause off or on (Ctrl+/)", onclick }),
    ]);
  }

  edited(event) {
    this.problems = [];
    this.paint();
    this.options.onchange?.();
    if (event.inputType === "insertText" || (this.offered && event.inputType === "deleteContentBackward")) this.complete(false);
    else this.offer([]);
  }

  // complete offers names once one is begun, and values as soon as they may come.
  complete(asked) {
    const { selectionStart } = this.area;
    const { typed, choices, isValue } = completionsOf(this.text.slice(0, selectionStart), this.options.predicates());
    const withinName = /[\p{L}\p{N}_]/u.test(this.text[selectionStart] ?? "");
    this.offer(asked || (!withinName && (typed || isValue)) ? choices : [], typed);
  }

  offer(choices, typed = "", chosen = 0) {
    this.offered = choices.length > 0 ? { choices, typed, chosen } : undefined;
    this.choices.hidden = !this.offered;
    this.choices.replaceChildren(...choices.map((choice, at) => html("div", {
      id: `${this.choices.id}-${at}`, role: "option", "aria-selected": String(at === chosen),
      onmousedown: (event) => {
        event.preventDefault();
        this.take(choice);
      },
    }, choice.text, html("small", {}, choice.detail))));
    if (!this.offered) return this.area.removeAttribute("aria-activedescendant");
    this.area.setAttribute("aria-activedescendant", this.choices.children[chosen].id);
    this.placeChoices(this.area.selectionStart - typed.length);
    return this.choices.children[chosen].scrollIntoView({ block: "nearest" });
  }

  // placeChoices puts the list under an offset of the text, or above it if there is no room.
  placeChoices(offset) {
    const lines = this.text.slice(0, offset).split("\n"), line = this.lines.children[lines.length - 1];
    let left = lines.at(-1).length, box = line.getBoundingClientRect();
    for (const { firstChild: node } of line.firstChild.children) {
      if (left >= 0 && left <= node.length) {
        const range = new Range();
        range.setStart(node, left);
        range.setEnd(node, left);
        box = range.getBoundingClientRect();
      }
      left -= node.length;
    }
    const { offsetWidth, offsetHeight } = this.choices, below = box.bottom + offsetHeight < innerHeight;
    Object.assign(this.choices.style, { left: `${Math.max(Math.min(box.left, innerWidth - offsetWidth - 8), 0)}px`, top: `${below ? box.bottom + 2 : box.top - offsetHeight - 2}px` });
  }

  // take types a choice, so that the browser's own undo knows of it.
  take(choice) {
    const { selectionStart } = this.area, from = selectionStart - this.offered.typed.length;
    const opened = choice.text.endsWith("(") && this.text[selectionStart] === "(";
    this.area.setSelectionRange(from, selectionStart + Number(opened));
    document.execCommand("insertText", false, choice.text);
    this.offer([]);
  }

  pressed(event) {
    const { choices, typed, chosen } = this.offered ?? {};
    const step = (by) => () => this.offer(choices, typed, (chosen + by + choices.length) % choices.length), take = () => this.take(choices[chosen]);
    const apply = () => {
      this.offer([]);
      this.options.onapply();
    };
    const actions = event.ctrlKey || event.metaKey
      ? { Enter: apply, s: apply, " ": () => this.complete(true), "/": () => this.clause?.rule && this.options.onswitch?.(this.clause) }
      : this.offered ? { ArrowDown: step(1), ArrowUp: step(-1), Enter: take, Tab: take, Escape: () => this.offer([]) } : { Escape: () => this.area.blur() };
    if (event.isComposing || !Object.hasOwn(actions, event.key)) {
      if (/^(Arrow|Home|End|Page)/.test(event.key)) this.offer([]);
      return;
    }
    event.preventDefault();
    actions[event.key]();
  }
}

// problemList lists the problems of an editor. Each leads to its place.
function problemList(editor, problems) {
  return problems.map(({ line, column, message, warning }) =>
    button(undefined, [line > 0 && html("b", {}, `Line ${line}${column > 0 ? `:${column}` : ""} `), message], () => line > 0 && editor.goTo(line, column), { class: warning ? "warned" : "failed" }));
}
