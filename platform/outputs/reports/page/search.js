/* exported findWords */

/**
 * Narrow and wide forms of a letter are one. Firmware uses the Japanese ROM's ﾟ as a degree sign.
 * @param {string} text
 */
function searchForm(text) {
  return text.replace(/°/g, "ﾟ").normalize("NFKD").toLowerCase();
}

/**
 * Returns the words that wrote `sought`, whatever came between its letters.
 * @param {Word[]} words
 * @param {string} sought
 */
function wordsThatSpell(words, sought) {
  let text = "";
  /** @type {Word[]} */
  const writers = [];
  for (const word of words) {
    text += word[3] && searchForm(word[3]);
    while (writers.length < text.length) writers.push(word);
  }
  const found = new Set();
  for (let at = text.indexOf(sought); at >= 0; at = text.indexOf(sought, at + 1)) {
    for (const word of writers.slice(at, at + sought.length)) found.add(word);
  }
  return found;
}

/**
 * More than one letter also finds the rows in which a term begins so, such as "clear" or "RS=1".
 * @param {Word[]} words
 * @param {string} query
 */
function findWords(words, query) {
  const sought = query.trim();
  if (sought === "") return words;
  const spelling = wordsThatSpell(words, searchForm(sought));
  const term = new RegExp((/^\w/.test(sought) ? "\\b" : "") + sought.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "i");
  const isLetter = [...sought].length === 1;
  return words.filter((word) => spelling.has(word) || (!isLetter && term.test(word[2])));
}
