// The controls.

const ROOM_AROUND_MAP = 230;
const NARROWEST_PANEL = 340;
const MOST_PANELS = 16;
const FEWEST_CELLS_ACROSS = 8;
const ALL_PLANES = "all";
const HINT = "Point at a cell for its value. The wheel zooms, space plays, and the arrow keys step.";

const state = { frame: 0, panels: [], view: { zoom: 1, left: 0, top: 0 }, pointed: null, timer: null, hasMoved: false };
const knownSeries = new Map();
let frames, detail, fine;

// Some channels, and the last frame of all, may be there at a finer resolution.
function shownFrames({ index }) {
  if (fine?.has(index)) return [fine, state.frame];
  return detail && state.frame === lastFrame ? [detail, 0] : [frames, state.frame];
}

function showReadout() {
  const { panel, across, down } = state.pointed ?? {};
  byId("readout").textContent = panel ? panel.describeCell(...shownFrames(panel), across, down) : HINT;
}

function showFrame(frame) {
  state.frame = Math.max(0, Math.min(lastFrame, frame));
  byId("frame").value = state.frame;
  byId("time").textContent = run.times[state.frame];
  byId("elapsed").textContent = `${(run.seconds[state.frame] / run.timeUnit.seconds).toFixed(2)} ${run.timeUnit.name}`;
  for (const panel of state.panels) {
    panel.draw(...shownFrames(panel));
    panel.plot.mark(state.frame);
  }
  showReadout();
}

function setView(zoom, left, top) {
  const within = (share) => Math.max(0, Math.min(1 - 1 / zoom, share));
  state.view = { zoom, left: within(left), top: within(top) };
  for (const panel of state.panels) panel.place(state.view);
}

// The point at these shares of the window stays where it is.
function zoomBy(factor, across = 0.5, down = 0.5) {
  const { zoom, left, top } = state.view;
  const next = Math.max(1, Math.min(zoom * factor, Math.max(...run.size.slice(0, 2)) / FEWEST_CELLS_ACROSS));
  setView(next, left + across / zoom - across / next, top + down / zoom - down / next);
}

function fitPanels() {
  const main = byId("panels"), gap = parseFloat(getComputedStyle(main).columnGap);
  const abreast = Math.max(1, Math.min(state.panels.length, Math.floor(main.clientWidth / NARROWEST_PANEL)));
  const width = Math.floor((main.clientWidth + gap) / abreast - gap);
  const height = Math.max(innerHeight - main.offsetTop - ROOM_AROUND_MAP, innerHeight / 2);
  for (const panel of state.panels) panel.fit(width, height);
  zoomBy(1);
  showFrame(state.frame);
}

function follow(panel) {
  const shares = (event, element) => {
    const box = element.getBoundingClientRect();
    return [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];
  };
  let held = null;
  const point = (event) => {
    if (held && event.buttons) {
      const [across, down] = shares(event, panel.frame), { zoom } = state.view;
      setView(zoom, held[0] - across / zoom, held[1] - down / zoom);
    }
    const [across, down] = shares(event, panel.canvas);
    held = event.type === "pointerdown" ? [across, down] : event.buttons ? held : null;
    state.pointed = event.type === "pointerleave" && event.pointerType === "mouse" ? null : { panel, across, down };
    showReadout();
  };
  for (const kind of ["pointermove", "pointerdown", "pointerleave"]) panel.frame.addEventListener(kind, point);
  panel.frame.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoomBy(event.deltaY < 0 ? Math.SQRT2 : Math.SQRT1_2, ...shares(event, panel.frame));
  });
}

function chosenChannels() {
  const port = byId("port").value, plane = byId("plane").value;
  return [...run.channels.keys()].filter((index) =>
    run.channels[index].port === port && (plane === ALL_PLANES || run.channels[index].plane === plane));
}

function showChosenChannels() {
  byId("panels").replaceChildren();
  state.pointed = null;
  state.panels = chosenChannels().map((index) => {
    if (!knownSeries.has(index)) knownSeries.set(index, seriesOf(fine?.has(index) ? fine : frames, index));
    return new Panel(byId("panels"), index, knownSeries.get(index), goTo);
  });
  state.panels[0].canvas.id = "map";
  state.panels[0].legend.id = "legend";
  state.panels[0].heading.hidden = state.panels.length === 1;
  state.panels.forEach(follow);
  fitPanels();
}

// How many cells stand out from the commonest shade. On a ramp, one of nearly that shade counts for little.
function standingOut(counts, { ticks, firstShade }) {
  const commonest = counts.indexOf(Math.max(...counts));
  const clearStep = (shade) => ticks.length && Math.min(shade, commonest) >= firstShade ? counts.length / 4 : 1;
  return counts.reduce((sum, count, shade) => sum + count * Math.min(1, Math.abs(shade - commonest) / clearStep(shade)), 0);
}

// The last, unless another shows far more.
function mostTellingFrame() {
  const scores = run.times.map(() => 0);
  for (const index of chosenChannels()) {
    const { legend } = run.channels[index];
    frames.histograms(index).forEach((counts, frame) => { scores[frame] += standingOut(counts, legend); });
  }
  const best = Math.max(...scores);
  return scores[lastFrame] >= best / 2 ? lastFrame : scores.indexOf(best);
}

function pause() {
  clearTimeout(state.timer);
  state.timer = null;
  byId("play").textContent = "Play";
}

function scheduleNextFrame() {
  state.timer = setTimeout(() => {
    showFrame(state.frame + 1);
    state.frame < lastFrame ? scheduleNextFrame() : pause();
  }, 1000 / (run.framesASecond * byId("speed").value));
}

function togglePlaying() {
  if (state.timer) return pause();
  if (state.frame === lastFrame || !state.hasMoved) showFrame(0);
  state.hasMoved = true;
  byId("play").textContent = "Pause";
  scheduleNextFrame();
}

function goTo(frame) {
  pause();
  state.hasMoved = true;
  showFrame(frame);
}

function press(event) {
  const action = {
    ArrowLeft: () => goTo(state.frame - 1),
    ArrowRight: () => goTo(state.frame + 1),
    " ": togglePlaying,
    "+": () => zoomBy(2),
    "-": () => zoomBy(0.5),
  }[event.key];
  if (!action || event.target.matches("select") || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  action();
}

function offerChoices(property) {
  const list = byId(property);
  for (const value of new Set(run.channels.map((each) => each[property]))) list.add(new Option(value, value));
  list.value = run.channels.find((each) => each.chosen)[property];
  list.parentElement.hidden = list.length < 2;
  list.addEventListener("change", showChosenChannels);
}

function offerAllPlanes() {
  const list = byId("plane"), count = list.length;
  if (count < 2 || count > MOST_PANELS) return;
  list.add(new Option("side by side", ALL_PLANES));
  if (!run.planeIsChosen) list.value = ALL_PLANES;
}

function describe() {
  const facts = [`${run.size.join(" \u00d7 ")} cells`, `${run.times.length} frame${lastFrame ? "s" : ""}`];
  const allAreFine = run.fine?.channelCount === run.channels.length;
  if (run.fine) facts.push(`every cell${allAreFine ? "" : ` of ${run.channels[run.fine.firstChannel].port}`} shown`);
  if (run.cellStep > 1 && !allAreFine)
    facts.push(`one row and column in ${run.cellStep} ${run.fine ? "of other ports" : "shown"}`);
  if (run.detail && !allAreFine)
    facts.push(`${run.detail.cellStep > 1 ? `one in ${run.detail.cellStep}` : "all"} in the last frame`);
  if (run.frameStep > 1) facts.push(`one frame in ${run.frameStep} kept`);
  if (!allAreFine && Math.min(run.valueBytes, run.detail?.valueBytes ?? 8) < 8)
    facts.push(`values to ${ROUNDED_DIGITS} digits`);
  document.title = `${run.name} \u2013 cellwarp`;
  byId("name").textContent = run.name;
  byId("about").textContent = facts.join(", ");
}

async function start() {
  frames = await WholeFrames.unpack(run, byId("frames"));
  detail = run.detail && await WholeFrames.unpack(run.detail, byId("detail"));
  fine = run.fine && await ChangingFrames.unpack(run.fine, byId("fine"));
  byId("elapsed").hidden = run.timeUnit.seconds === 1;
  Object.assign(byId("frame"), { max: lastFrame, disabled: false });
  byId("play").disabled = false;
  ["port", "plane"].forEach(offerChoices);
  offerAllPlanes();
  byId("play").addEventListener("click", togglePlaying);
  byId("frame").addEventListener("input", (event) => goTo(Number(event.target.value)));
  byId("zoom-in").addEventListener("click", () => zoomBy(2));
  byId("zoom-out").addEventListener("click", () => zoomBy(0.5));
  addEventListener("keydown", press);
  addEventListener("resize", fitPanels);
  state.frame = mostTellingFrame();
  showChosenChannels();
}

describe();
start().catch((error) => {
  byId("readout").textContent =
    `The frames cannot be read (${error.message}). The file is cut short, or the browser is too old.`;
});
