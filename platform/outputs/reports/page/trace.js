// The decoded words of a run. Only the rows round the chosen word are in the page at a time.
/* global element, lastAtOrBefore, findWords */
/* exported Trace, wordRow */

/**
 * The text wraps beside the time, so that "(lost)" is in view at any width.
 * @param {string} tag
 * @param {Word} word
 */
function wordRow(tag, [, time, meaning]) {
  return element(tag, meaning.endsWith("(lost)") ? "word lost" : "word",
    element("span", "", `${(time / 1e6).toFixed(4)} ms`), " ", element("span", "", meaning));
}

class Trace {
  /**
   * @param {HTMLElement} list
   * @param {HTMLElement} note
   * @param {(word: Word) => void} choose
   */
  constructor(list, note, choose) {
    this.list = list;
    this.note = note;
    this.choose = choose;
    list.addEventListener("keydown", (event) => this.step(event));
    /** @type {Word[]} */
    this.words = [];
    this.current = -1;
  }

  /**
   * @param {Run} run
   * @param {string} sought
   * @param {number} number The word to mark, or -1.
   */
  show(run, sought, number) {
    const rowsEachSide = 100;
    const words = this.words = findWords(run.words, sought);
    const isWhole = words === run.words;
    this.current = lastAtOrBefore(words, (word) => word[0], number);
    const first = Math.max(0, this.current - rowsEachSide);
    const end = Math.min(words.length, this.current + rowsEachSide + 1);
    const hadFocus = this.list.contains(document.activeElement);
    this.list.replaceChildren();
    if (first > 0) this.list.append(this.link(element("button", "note", `… ${first} earlier`), first));
    for (let place = first; place < end; place += 1) {
      const gap = !isWhole || place === 0 ? 0 : words[place][0] - words[place - 1][0] - 1;
      if (gap > 0) this.list.append(element("p", "note", `… ${gap} words are left out`));
      const row = this.link(wordRow("button", words[place]), place);
      if (place >= this.current) row.classList.add(place === this.current ? "current" : "future");
      this.list.append(row);
    }
    if (end < words.length) this.list.append(this.link(element("button", "note", `… ${words.length - end} later`), end));

    const current = /** @type {?HTMLElement} */ (this.list.querySelector(".current"));
    this.list.scrollTop = current ? current.offsetTop - this.list.clientHeight / 2 : 0;
    if (hadFocus) this.list.focus({preventScroll: true});
    const missing = run.allWords - run.words.length;
    this.note.textContent = (isWhole ? `${run.allWords} words.` : `${words.length} of ${run.words.length} words match.`) +
      (missing > 0 ? ` ${missing} are left out: the page keeps the start, the end, and those round each finding.` +
        " --trace prints them all." : "");
  }

  /**
   * @param {HTMLElement} button
   * @param {number} place
   */
  link(button, place) {
    button.tabIndex = -1;
    button.addEventListener("click", () => this.choose(this.words[place]));
    return button;
  }

  /** @param {KeyboardEvent} event */
  step(event) {
    /** @type {Record<string, number>} */
    const steps = {ArrowUp: -1, ArrowDown: 1, PageUp: -15, PageDown: 15, Home: -Infinity, End: Infinity};
    if (!(event.key in steps) || this.words.length === 0) return;
    event.preventDefault();
    this.choose(this.words[Math.max(0, Math.min(this.words.length - 1, this.current + steps[event.key]))]);
  }
}
