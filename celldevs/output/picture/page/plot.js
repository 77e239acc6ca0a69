// The series of one channel, under its map.

const PLOT = { height: 150, left: 64, right: 14, top: 8, bottom: 22, palest: 3 * 215 };

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= least);
}

function addShape(parent, tag, attributes, text = "") {
  const shape = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
  shape.textContent = text;
  return shape;
}

// A curve for each class or value that changes its count, or else the mean.
function seriesOf(frames, index) {
  const { legend, colours, unit } = run.channels[index];
  const estimated = frames.cellStep > 1 ? ", estimated from the cells shown" : "";
  if (!legend.ticks.length) {
    const counts = frames.histograms(index), weight = run.size[0] * (run.size[1] ?? 1) / frames.cells;
    const curves = legend.swatches.map(({ label, shade }) => ({
      label,
      colour: colours[shade].reduce((a, b) => a + b) > PLOT.palest ? "#8a9099" : css(colours[shade]),
      values: counts.map((each) => each[shade] * weight),
    })).filter(({ values }) => values.some((value) => value !== values[0]));
    // A background that dwarfs the rest would flatten them.
    const dwarfs = (curve) => curves.length > 1 && curves.every((other) =>
      other === curve || 3 * Math.max(...other.values) < Math.min(...curve.values));
    if (curves.length) return { title: `Cells by value${estimated}`, curves: curves.filter((curve) => !dwarfs(curve)) };
  }
  return {
    title: `Mean${unit ? ` (${unit})` : ""}${estimated}`,
    curves: [{ label: "mean", colour: "#0072b2", values: frames.means(index) }],
  };
}

class Plot {
  constructor(parent, series, onSeek) {
    add(parent, "p", { className: "caption", textContent: series.title });
    this.series = series;
    this.svg = addShape(parent, "svg", { class: "plot", height: PLOT.height, role: "img", "aria-label": series.title });
    this.svg.addEventListener("pointerdown", (event) => {
      const across = event.clientX - this.svg.getBoundingClientRect().left;
      const distances = run.seconds.map((each) => Math.abs(this.x(each) - across));
      onSeek(distances.indexOf(Math.min(...distances)));
    });
  }

  x(seconds) {
    const span = run.seconds[lastFrame] - run.seconds[0] || 1;
    return PLOT.left + (this.width - PLOT.left - PLOT.right) * (seconds - run.seconds[0]) / span;
  }

  drawTimes() {
    const { seconds, name } = run.timeUnit, first = run.seconds[0] / seconds, last = run.seconds[lastFrame] / seconds;
    const step = roundStep((last - first || 1) / Math.max(2, this.width / 110));
    for (let tick = Math.ceil(first / step); tick * step <= last; tick++)
      addShape(this.svg, "text", { x: this.x(tick * step * seconds), y: PLOT.height - 5, "text-anchor": "middle" },
        `${Number((tick * step).toPrecision(9))} ${name}`);
  }

  draw(width) {
    this.width = width;
    this.svg.setAttribute("width", width);
    this.svg.replaceChildren();
    const shown = (value) => Math.abs(value) < 1e300;
    const all = this.series.curves.flatMap(({ values }) => values.filter(shown));
    const least = all.reduce((a, b) => Math.min(a, b), all[0] ?? 0), most = all.reduce((a, b) => Math.max(a, b), least);
    const step = roundStep((most - least > 1e-6 * Math.abs(most) ? most - least : Math.abs(most)) / 3 || 1);
    const low = Math.floor(least / step), high = Math.max(low + 1, Math.ceil(most / step));
    const floor = PLOT.height - PLOT.bottom, y = (value) => floor - (floor - PLOT.top) * (value / step - low) / (high - low);
    for (let tick = low; tick <= high; tick++) {
      addShape(this.svg, "path", { class: "grid", d: `M${PLOT.left} ${y(tick * step)}H${width - PLOT.right}` });
      addShape(this.svg, "text", { x: PLOT.left - 6, y: y(tick * step) + 4, "text-anchor": "end" },
        Number((tick * step).toPrecision(9)));
    }
    this.drawTimes();
    // A frame holds until the next.
    for (const { label, colour, values } of this.series.curves) {
      const points = values.flatMap((value, frame) => shown(value) ?
        [frame, Math.min(lastFrame, frame + 1)].map((each) => [this.x(run.seconds[each]), y(value)]) : []);
      addShape(addShape(this.svg, "polyline", { class: "curve", stroke: colour, points: points.join(" ") }), "title", {}, label);
    }
    this.cursor = addShape(this.svg, "path", { class: "cursor" });
  }

  mark(frame) {
    this.cursor.setAttribute("d", `M${this.x(run.seconds[frame])} ${PLOT.top}V${PLOT.height - PLOT.bottom}`);
  }
}

