// Puts the page together, and keeps its parts at one moment of one run.
/* global byId, element, table, timeText, lastAtOrBefore, drawGlass, drawWaveform, Trace */

/** @type {Results} */
const results = JSON.parse(byId("data").textContent || "");
const slider = /** @type {HTMLInputElement} */ (byId("slider"));
const search = /** @type {HTMLInputElement} */ (byId("search"));
const cornerChoice = /** @type {HTMLSelectElement} */ (byId("corner"));
const trace = new Trace(byId("trace"), byId("trace-note"), goTo);
let run = results.runs[results.typical];
let now = run.end;

/** @param {number} time */
function goTo(time) {
  now = time;
  const place = Math.max(0, lastAtOrBefore(run.screens, (each) => each.time, time));
  const shown = run.screens[place];
  const when = `Screen ${place + 1} of ${run.screens.length}, at ${timeText(time, 6)}`;
  slider.value = String(place);
  slider.setAttribute("aria-valuetext", when);
  byId("when").textContent = when;
  byId("text").textContent = shown.text.map((row) => `|${row}|`).join("\n");
  drawGlass(/** @type {HTMLCanvasElement} */ (byId("glass")), results.glass, shown);
  trace.show(run, search.value, time);
}

/** @param {number} place */
function goToScreen(place) {
  if (place in run.screens) goTo(run.screens[place].time);
}

/** @param {number} place */
function chooseRun(place) {
  run = results.runs[place];
  cornerChoice.selectedIndex = place;
  slider.max = String(run.screens.length - 1);
  byId("screens-note").textContent = (run.endedAt ? `At the end the CPU was at ${run.endedAt}. ` : "") +
    (run.screenSpacing > 0 ? `Screens that came within ${timeText(run.screenSpacing)} of the next are left out.` : "");
  byId("margins-part").hidden = run.margins.length === 0;
  byId("margins").replaceChildren(table(["Limit", "Required", "Worst", "Margin"], run.margins.map(marginRow)));
  const uses = Object.entries(run.instructions).sort((a, b) => b[1] - a[1]);
  const unused = uses.filter(([, count]) => count === 0).map(([name]) => name);
  byId("instructions").replaceChildren(
    table(["Instruction", "Times"], uses.filter(([, count]) => count > 0)
      .map(([name, count]) => ({cells: [name, String(count)], className: ""}))),
    element("p", "note", unused.length > 0 ? `Never used: ${unused.join(", ")}.` : ""));
  byId("console-part").hidden = run.console === "";
  byId("console").textContent = run.console;
}

/** @param {Margin} each */
function marginRow(each) {
  const margin = each.maximum ? each.limit - each.measured : each.measured - each.limit;
  return {
    cells: [each.name, `${each.maximum ? "≤" : "≥"} ${timeText(each.limit)}`, timeText(each.measured),
      each.judged ? timeText(margin) : "too fine to judge"],
    className: each.judged && margin < 0 ? "broken" : "",
  };
}

/** @param {Frame} frame */
function frameView(frame) {
  const lines = frame.lines.map((text, place) => {
    const number = frame.firstLine + place;
    return element(number === frame.line ? "mark" : "span", "", `${String(number).padStart(5)}  ${text}`);
  });
  const title = frame.name && frame.line > 0 ? `${frame.where}, in ${frame.name}` : frame.where;
  if (lines.length === 0) return element("span", "note call", title);
  return element("div", "", element("h3", "", title), element("pre", "", ...lines.flatMap((line) => [line, "\n"])));
}

/** @param {Finding} finding */
function follow(finding) {
  search.value = "";
  chooseRun(finding.run);
  goTo(finding.time);
  const detail = byId("detail");
  const repeats = finding.count > 1 ? `, and ${finding.count - 1} more` : "";
  detail.replaceChildren(element("h2", "", `${finding.name}: ${finding.message}`),
    element("p", "note", `At ${timeText(finding.time, 7)} of the ${run.corner} corner${repeats}`),
    element("p", "", finding.requirement), element("p", "", finding.advice));
  if (finding.waveform && finding.waveform.edges.length > 0) {
    detail.append(element("div", "scrolls", drawWaveform(finding.waveform, run.pins, finding.time)));
  }
  detail.append(...finding.frames.map(frameView));
  detail.hidden = false;
  detail.focus({preventScroll: true});
  (window.innerWidth > 900 ? byId("moment") : detail).scrollIntoView();
}

/**
 * @param {Finding} finding
 * @returns {HTMLElement}
 */
function findingItem(finding) {
  const corners = finding.corners.length < results.runs.length ? `at ${finding.corners.join(" and ")}` : "";
  const button = element("button", `finding is-${finding.excuse ? "excused" : finding.kind}`,
    element("span", "", element("b", "", `${finding.kind} ${finding.name}`), " ", finding.message),
    element("span", "note", [finding.where, corners, finding.excuse, finding.advice].filter(Boolean).join(" · ")));
  button.setAttribute("aria-pressed", "false");
  button.addEventListener("click", () => {
    document.querySelectorAll(".finding").forEach((each) => each.setAttribute("aria-pressed", String(each === button)));
    follow(finding);
  });
  const count = finding.consequences.length;
  if (count === 0) return element("li", "", button);
  return element("li", "", button, element("details", "",
    element("summary", "", count === 1 ? "1 finding follows from this" : `${count} findings follow from this`),
    element("ol", "", ...finding.consequences.map(findingItem))));
}

/** @param {Run} each */
function cornerView(each) {
  const canvas = document.createElement("canvas");
  canvas.setAttribute("role", "img");
  drawGlass(canvas, results.glass, each.screens[each.screens.length - 1]);
  return element("div", "", element("div", "bezel", canvas), element("p", each.passed ? "passed" : "broken", each.verdict));
}

function start() {
  document.title = `${results.verdict.split(/[ :]/)[0]}: ${results.input}`;
  byId("subject").textContent = `lcdvp: ${results.input} on ${results.board}`;
  byId("verdict").textContent = results.verdict;
  byId("verdict").className = results.passed ? "passed" : "";
  byId("verdict").after(...results.notJudged.map((text) => element("p", "not-judged", text)));
  byId("findings").append(...results.findings.map(findingItem));
  const warnings = [...new Set(results.runs.flatMap((each) => each.warnings))];
  if (results.findingsLeftOut > 0) warnings.push(`${results.findingsLeftOut} more findings are left out; --json has them all.`);
  byId("warnings").append(...warnings.map((text) => element("p", "note", text)));
  byId("findings-part").hidden = results.findings.length + warnings.length === 0;
  byId("corner-choice").hidden = byId("corners-part").hidden = results.runs.length === 1;
  byId("corners").append(...results.runs.map(cornerView));
  cornerChoice.append(...results.runs.map((each) => new Option(each.corner)));

  slider.addEventListener("input", () => goToScreen(slider.valueAsNumber));
  byId("earlier").addEventListener("click", () => goToScreen(slider.valueAsNumber - 1));
  byId("later").addEventListener("click", () => goToScreen(slider.valueAsNumber + 1));
  search.addEventListener("input", () => trace.show(run, search.value, now));
  cornerChoice.addEventListener("change", () => {
    chooseRun(cornerChoice.selectedIndex);
    goTo(Math.min(now, run.end));
  });
  const failing = results.runs.findIndex((each) => !each.passed);
  chooseRun(run.passed && failing >= 0 ? failing : results.typical);
  goTo(run.end);
}

start();
