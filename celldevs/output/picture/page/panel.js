// One channel's map, with its legend, scale bar, markers and plot.

const THINNEST_MAP = 24;

class Panel {
  constructor(parent, index, series, onSeek) {
    this.index = index;
    this.channel = run.channels[index];
    this.box = add(parent, "section");
    this.heading = add(this.box, "h2", { textContent: `Plane ${this.channel.plane}` });
    const row = add(this.box, "div", { className: "row" }), column = add(row, "div");
    this.frame = add(column, "div", { className: "window" });
    this.canvas = add(this.frame, "canvas", { role: "img", ariaLabel: "The cells" });
    this.markers = run.markers.map(({ name }) => add(this.frame, "span", { className: "marker", textContent: name }));
    this.scaleBar = add(column, "div", { className: "scale", hidden: !run.cellWidth });
    this.legend = add(row, "aside", { ariaLabel: "Legend" });
    this.showLegend();
    this.plot = new Plot(this.box, series, onSeek);
  }

  showLegend() {
    const { colours, legend, unit, isTime } = this.channel;
    if (unit && !isTime) add(this.legend, "p", { className: "caption", textContent: unit });
    if (legend.ticks.length) {
      const bar = add(this.legend, "div", { className: "bar" });
      bar.style.background = `linear-gradient(to top, ${colours.slice(legend.firstShade).map(css)})`;
      for (const { label, position } of legend.ticks)
        add(bar, "span", { textContent: label }).style.bottom = `${100 * position}%`;
    }
    for (const { label, shade } of legend.swatches) {
      const swatch = add(this.legend, "div", { className: "swatch" });
      add(swatch, "i").style.background = css(colours[shade]);
      swatch.append(label);
    }
  }

  fit(width, height) {
    this.box.style.width = `${width}px`;
    const room = width - this.legend.offsetWidth - parseFloat(getComputedStyle(this.legend.parentElement).columnGap);
    const scale = Math.min(room / run.columns, height / run.rows);
    this.frame.style.width = `${Math.max(THINNEST_MAP, scale * run.columns)}px`;
    this.frame.style.height = `${Math.max(THINNEST_MAP, scale * run.rows)}px`;
    this.plot.draw(width);
  }

  // The view is a magnification, and the shares of the map that lie left of the window and above it.
  place({ zoom, left, top }) {
    const share = (value) => `${100 * value * zoom}%`;
    Object.assign(this.canvas.style, { width: share(1), height: share(1), left: share(-left), top: share(-top) });
    run.markers.forEach(({ row, column }, i) => Object.assign(this.markers[i].style,
      { left: share((column + 0.5) / run.size[1] - left), top: share((row + 0.5) / run.size[0] - top) }));
    if (!run.cellWidth) return;
    const across = run.cellWidth * run.size[1] / zoom, metres = roundStep(across / 8);
    this.scaleBar.style.width = `${this.frame.clientWidth * metres / across}px`;
    this.scaleBar.textContent = metres >= 1000 ? `${metres / 1000} km` : `${Number(metres.toPrecision(6))} m`;
  }

  draw(frames, frame) {
    const { rows, columns, cells, light } = frames, { shade } = frames.cellsOf(frame, this.index);
    const image = new ImageData(columns, rows), pixels = image.data;
    for (let cell = 0; cell < cells; cell++) {
      const colour = this.channel.colours[shade(cell)];
      for (let k = 0; k < 3; k++) pixels[4 * cell + k] = colour[k] * light[cell] / 255;
      pixels[4 * cell + 3] = 255;
    }
    Object.assign(this.canvas, { width: columns, height: rows }).getContext("2d").putImageData(image, 0, 0);
  }

  // `across` and `down` are shares of the whole map.
  describeCell(frames, frame, across, down) {
    const index = (share, count) => Math.max(0, Math.min(count - 1, Math.floor(share * count)));
    const row = index(down, frames.rows), column = index(across, frames.columns), cell = row * frames.columns + column;
    const { plane, unit, legend, hasClasses } = this.channel, { shade, value } = frames.cellsOf(frame, this.index);
    const position = [row * frames.cellStep, column * frames.cellStep, ...(plane ? [plane] : [])];
    const number = frames.valueBytes < 8 ? Number(value(cell).toPrecision(ROUNDED_DIGITS)) : value(cell);
    const name = hasClasses && legend.swatches.find((each) => each.shade === shade(cell))?.label;
    const text = Number.isNaN(number) ? "?" : `${number}${unit ? ` ${unit}` : ""}${name ? ` (${name})` : ""}`;
    return `${run.name}(${position}) = ${text}`;
  }
}

