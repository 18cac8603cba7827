/* global element */
/* exported drawGlass, glassView */

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Glass} glass
 * @param {Shown} shown
 */
function drawGlass(canvas, glass, shown) {
  const dotSize = 0.875;
  const scale = Math.max(1, Math.min(16, Math.floor(1600 / Math.max(glass.width, glass.height))));
  canvas.width = Math.ceil(glass.width * scale);
  canvas.height = Math.ceil(glass.height * scale);
  canvas.setAttribute("aria-label", shown.text.join(" / ").trim() || "The glass");
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const colours = shown.lit ? glass.lit : glass.unlit;
  pen.fillStyle = colours.background;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(scale, scale);
  pen.fillStyle = colours.ink;

  const bytes = atob(shown.dots);
  let place = 0;
  // A dot that is off still shows faintly, as on a real glass.
  const takeDarkness = () => {
    pen.globalAlpha = Math.max(0.03, (bytes.charCodeAt(place >> 1) >> (place % 2 ? 0 : 4) & 15) / 15);
    place += 1;
  };
  for (const area of glass.areas) {
    for (let row = 0; row < area.rows; row += 1) {
      for (let column = 0; column < area.columns; column += 1) {
        const gaps = area.cell > 0 ? Math.floor(column / area.cell) : 0;
        takeDarkness();
        pen.fillRect(area.x + column + gaps * area.gap, area.y + row, dotSize, dotSize);
      }
    }
  }
  for (const path of glass.icons) {
    takeDarkness();
    pen.fill(new Path2D(path), "evenodd");
  }
}

/**
 * @param {Glass} glass
 * @param {Shown} shown
 */
function glassView(glass, shown) {
  const canvas = document.createElement("canvas");
  canvas.setAttribute("role", "img");
  drawGlass(canvas, glass, shown);
  return element("div", "bezel", canvas);
}
