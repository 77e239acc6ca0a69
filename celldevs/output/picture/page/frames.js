// The run's description, and its frames.
"use strict";

const ROUNDED_DIGITS = 8;

const byId = (id) => document.getElementById(id);
const run = JSON.parse(byId("run").textContent);
const lastFrame = run.times.length - 1;
const css = (colour) => `rgb(${colour})`;

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

// Frames at one resolution. A subclass reads one of the layouts in frame_stream.h, and has `cellsOf(frame, channel)`:
// functions that give a cell's shade and value.
class Frames {
  static async unpack(shape, element) {
    const text = atob(element.textContent);
    const packed = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
    const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
    return new this(shape, new Uint8Array(await new Response(stream).arrayBuffer()));
  }

  constructor({ rows, columns }, bytes) {
    const cells = rows * columns, light = run.hasRelief ? bytes.subarray(0, cells) : new Uint8Array(cells).fill(255);
    Object.assign(this, { rows, columns, cells, light, frames: bytes.subarray(run.hasRelief ? cells : 0) });
  }

  // For each frame, how many cells have each shade.
  histograms(channel) {
    return run.times.map((_, frame) => {
      const counts = new Uint32Array(run.channels[channel].colours.length), { shade } = this.cellsOf(frame, channel);
      for (let cell = 0; cell < this.cells; cell++) counts[shade(cell)]++;
      return counts;
    });
  }

  means(channel) {
    return run.times.map((_, frame) => {
      const { value } = this.cellsOf(frame, channel);
      let sum = 0, count = 0;
      for (let cell = 0; cell < this.cells; cell++) {
        const number = value(cell);
        if (Number.isNaN(number)) continue;
        sum += number;
        count++;
      }
      return sum / count;
    });
  }
}

class WholeFrames extends Frames {
  constructor(shape, bytes) {
    super(shape, bytes);
    const { cellStep, valueBytes } = shape, { frames } = this;
    const planeSize = this.cells * run.channels.length, frameSize = planeSize * (valueBytes + 2);
    for (let i = frameSize; i < frames.length; i++) frames[i] ^= frames[i - frameSize];
    Object.assign(this, { cellStep, valueBytes, planeSize, frameSize });
  }

  cellsOf(frame, channel) {
    const { frames, planeSize, valueBytes } = this;
    const start = frame * this.frameSize + channel * this.cells, shades = start + valueBytes * planeSize;
    const number = new DataView(new ArrayBuffer(8));
    return {
      shade: (cell) => frames[shades + cell] | frames[shades + planeSize + cell] << 8,
      value: (cell) => {
        for (let plane = 0; plane < valueBytes; plane++) number.setUint8(plane, frames[start + plane * planeSize + cell]);
        return number.getFloat64(0);
      },
    };
  }
}

// Every cell of some channels. It holds one frame at a time, and plays the changes forward to reach another.
class ChangingFrames extends Frames {
  constructor(shape, bytes) {
    super(shape, bytes);
    const length = this.cells * shape.channelCount;
    Object.assign(this, shape, { cellStep: 1, valueBytes: 8, played: 0, offset: 0 });
    Object.assign(this, { values: new Float64Array(length), shades: new Uint16Array(length) });
  }

  has(channel) {
    return channel >= this.firstChannel && channel < this.firstChannel + this.channelCount;
  }

  playNext() {
    const { frames, values, shades } = this, data = new DataView(frames.buffer, frames.byteOffset);
    let at = this.offset;
    for (let place = 0, count = 1; count;) {
      place += data.getUint32(at, true);
      count = data.getUint32(at + 4, true);
      at += 8;
      for (const end = place + count; place < end; place++, at += 10) {
        values[place] = data.getFloat64(at, true);
        shades[place] = data.getUint16(at + 8, true);
      }
    }
    this.offset = at;
    this.played++;
  }

  cellsOf(frame, channel) {
    const due = this.seconds.filter((each) => each <= run.seconds[frame] || frame === lastFrame).length;
    if (due < this.played) this.played = this.offset = 0;
    while (this.played < due) this.playNext();
    const { values, shades } = this, start = (channel - this.firstChannel) * this.cells;
    return { shade: (cell) => shades[start + cell], value: (cell) => values[start + cell] };
  }
}

