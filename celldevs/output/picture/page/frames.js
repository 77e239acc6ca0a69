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

// Frames at one resolution. The layout is described in frame_stream.h.
class Frames {
  static async unpack(shape, element) {
    const text = atob(element.textContent);
    const packed = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
    const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
    return new Frames(shape, new Uint8Array(await new Response(stream).arrayBuffer()));
  }

  constructor({ rows, columns, cellStep, valueBytes }, bytes) {
    const cells = rows * columns, planeSize = cells * run.channels.length, frameSize = planeSize * (valueBytes + 2);
    const light = run.hasRelief ? bytes.subarray(0, cells) : new Uint8Array(cells).fill(255);
    const frames = bytes.subarray(run.hasRelief ? cells : 0);
    for (let i = frameSize; i < frames.length; i++) frames[i] ^= frames[i - frameSize];
    Object.assign(this, { rows, columns, cellStep, valueBytes, cells, planeSize, frameSize, light, frames });
  }

  // Functions that give a cell's shade and value.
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

