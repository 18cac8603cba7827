// Draws the pins round a finding, with the limit that was broken.
/* global byId, element, timeText, lastAtOrBefore */
/* exported waveformView */

/**
 * @param {string} tag
 * @param {Record<string, string|number>} attributes
 */
function shape(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

/**
 * The period has the limit in its middle, or else the few edges round the finding. Beyond those,
 * it goes no further than the data.
 * @param {Waveform} waveform
 * @param {number} time
 */
function periodToDraw({edges, until, limit}, time) {
  const at = Math.max(0, lastAtOrBefore(edges, (edge) => edge[0], time));
  const from = Math.min(time, limit ? limit[0] : edges[Math.max(0, at - 8)][0]);
  const to = Math.max(time, limit ? limit[1] : edges[Math.min(edges.length - 1, at + 2)][0]);
  const room = Math.max(to - from, 1) * (limit ? 0.6 : 0.1);
  const start = Math.min(from, Math.max(from - room, edges[0][0]));
  return [start, Math.max(to, Math.min(to + room, until), start + 1)];
}

/**
 * @param {Waveform} waveform
 * @param {Pin[]} pins
 * @param {number} time
 * @param {number} pixels The width to fill.
 */
function drawWaveform(waveform, pins, time, pixels) {
  const left = 40, width = pixels - left - 1, top = 26, pitch = 20, swing = 12, letterWidth = 7.5;
  const {edges, until, limit} = waveform;
  const [from, to] = periodToDraw(waveform, time);
  const x = (/** @type {number} */ moment) =>
    left + (Math.min(to, Math.max(from, moment)) - from) / (to - from) * width;
  const label = (/** @type {string} */ text, /** @type {number} */ middle, /** @type {number} */ y) => {
    const half = text.length * letterWidth / 2;
    return shape("text", {class: "limit-label", x: Math.min(pixels - half, Math.max(half, middle)), y,
      "text-anchor": "middle"}, text);
  };
  const bottom = top + pins.length * pitch;
  const band = (/** @type {string} */ name, /** @type {number} */ start, /** @type {number} */ end) =>
    shape("rect", {class: name, x: x(start), y: 18, width: x(end) - x(start), height: bottom - 18});
  const picture = shape("svg", {viewBox: `0 0 ${pixels} ${bottom + 36}`, role: "img",
    "aria-label": "The pins round this finding"});
  if (from < edges[0][0]) picture.append(band("no-data", from, edges[0][0]));
  if (until < to) picture.append(band("no-data", until, to));
  if (limit) {
    picture.append(band("limit", ...limit),
      label(`needs ${timeText(limit[1] - limit[0])}`, (x(limit[0]) + x(limit[1])) / 2, 13));
  }
  pins.forEach(([bit, name], row) => {
    const high = top + row * pitch;
    const paths = {level: "", floating: ""};
    let joined = false;
    edges.forEach(([start, levels, known], place) => {
      const end = place + 1 < edges.length ? edges[place + 1][0] : until;
      if (end < from || start > to) return;
      const y = high + (known & bit ? (levels & bit ? 0 : swing) : swing / 2);
      paths[known & bit ? "level" : "floating"] += `${joined && known & bit ? "L" : "M"}${x(start)} ${y}H${x(end)}`;
      joined = (known & bit) !== 0;
    });
    picture.append(shape("text", {x: 0, y: high + swing - 1}, name),
      shape("path", {class: "level", d: paths.level}), shape("path", {class: "floating", d: paths.floating}));
  });
  picture.append(
    shape("line", {class: "moment", x1: x(time), x2: x(time), y1: 18, y2: bottom + 4}),
    label(timeText(time, 7), x(time), bottom + 16),
    shape("text", {class: "axis", x: left, y: bottom + 32}, timeText(from - time, 3)),
    shape("text", {class: "axis", x: pixels, y: bottom + 32, "text-anchor": "end"}, `+${timeText(to - time, 3)}`));
  return picture;
}

/**
 * @param {Waveform} waveform
 * @param {Run} run
 * @param {number} time
 */
function waveformView(waveform, run, time) {
  const detail = byId("detail");
  const pixels = Math.max(200, detail.clientWidth - 2 * parseFloat(getComputedStyle(detail).paddingLeft));
  const [from, to] = periodToDraw(waveform, time);
  const start = waveform.edges[0][0];
  const notes = [
    from < start && `No levels are kept before ${timeText(start, 7)}.`,
    waveform.until < to && (waveform.until < run.end ? `No levels are kept after ${timeText(waveform.until, 7)}.` :
      `The run ended at ${timeText(run.end, 7)}.`)];
  return element("div", "waveform", drawWaveform(waveform, run.pins, time, pixels),
    element("p", "note", notes.filter(Boolean).join(" ")));
}
