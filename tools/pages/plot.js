// Draws the panels with Chart.js, on one time axis.
'use strict';
/* global Chart, SECTIONS, append, themeColour */
/* exported createPlots, showSpan */

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {{panel: Panel, lines: Line[], chart: any}} Plot
 */

// The same in every plot, so that the time axes line up.
const Y_AXIS_WIDTH_PX = 58;
const RIGHT_MARGIN_PX = 14;

/** @param {number} value */
function shortNumber(value) {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(5));
  return size >= 1e5 || (size < 1e-3 && size > 0) ? rounded.toExponential() : String(rounded);
}

/**
 * A logarithmic axis labels only its powers of ten.
 * @this {{type: string}} the axis
 * @param {number} value
 */
function valueLabel(value) {
  const exponent = Math.log10(value);
  const isPowerOfTen = Math.abs(exponent - Math.round(exponent)) < 1e-9;
  return this.type === 'linear' || isPowerOfTen ? shortNumber(value) : null;
}

function axes() {
  // Chart.js 3 reads `drawBorder`, and 4 reads `border`.
  const border = { display: false };
  const grid = { color: themeColour('line'), drawBorder: false, tickLength: 4 };
  const ticks = { color: themeColour('muted'), font: { size: 11 }, maxRotation: 0 };
  const seconds = (/** @type {number} */ value) => `${Number(value.toFixed(4))} s`;
  return {
    x: {
      type: 'linear',
      grid,
      border,
      ticks: { ...ticks, callback: seconds, maxTicksLimit: 9, includeBounds: false },
      afterFit: (/** @type {{paddingRight: number}} */ axis) => { axis.paddingRight = RIGHT_MARGIN_PX; },
    },
    y: {
      grid,
      border,
      ticks: { ...ticks, callback: valueLabel, maxTicksLimit: 6 },
      afterFit: (/** @type {{width: number}} */ axis) => { axis.width = Y_AXIS_WIDTH_PX; },
    },
  };
}

/**
 * @param {HTMLElement} caption
 * @param {Plot} plot
 */
function appendLegend(caption, { lines, chart }) {
  lines.forEach((line, index) => {
    const button = append(caption, 'button');
    append(button, 'i').style.background = line.colour;
    append(button, 'span', line.label);
    button.setAttribute('aria-pressed', 'true');
    button.onclick = () => {
      const visible = !chart.isDatasetVisible(index);
      button.setAttribute('aria-pressed', String(visible));
      chart.setDatasetVisibility(index, visible);
      chart.update();
    };
  });
}

/**
 * @param {HTMLElement} parent
 * @param {Panel} panel
 * @param {Map<string, Point[]>} signals
 * @param {object[]} plugins
 * @returns {Plot}
 */
function createPlot(parent, panel, signals, plugins) {
  const lines = panel.lines.filter((line) => signals.has(line.signal));
  const figure = append(parent, 'figure', '', 'card');
  const caption = append(figure, 'figcaption');
  append(caption, 'strong', panel.title);
  const canvas = append(append(figure, 'div', '', 'plot'), 'canvas');
  canvas.setAttribute('role', 'img');
  canvas.setAttribute('aria-label', panel.title);
  const datasets = lines.map(({ label, colour }) => (
    { label, data: [], borderColor: colour, backgroundColor: colour }));
  const chart = new Chart(canvas, {
    type: 'line',
    data: { datasets },
    plugins,
    options: {
      animation: false,
      parsing: false,
      maintainAspectRatio: false,
      elements: { point: { radius: 0 }, line: { borderWidth: 1.2, borderJoinStyle: 'bevel' } },
      interaction: { mode: 'index', intersect: false },
      plugins: { legend: { display: false } },
      scales: axes(),
    },
  });
  const plot = { panel, lines, chart };
  if (lines.length > 1) {
    appendLegend(caption, plot);
  }
  return plot;
}

/**
 * Makes a plot of each panel that has one of the signals.
 * @param {HTMLElement} parent
 * @param {Map<string, Point[]>} signals
 * @param {object[]} plugins for Chart.js
 * @param {boolean} foldsDetails
 */
function createPlots(parent, signals, plugins = [], foldsDetails = false) {
  return SECTIONS.flatMap(({ title, panels, isDetail }) => {
    const shown = panels.filter(({ lines }) => (
      lines.some((line) => !line.isReference && signals.has(line.signal))));
    if (shown.length === 0) {
      return [];
    }
    const fold = foldsDetails && isDetail ? append(parent, 'details') : null;
    append(fold || parent, fold ? 'summary' : 'h2', title);
    const grid = append(fold || parent, 'div', '', 'panels');
    return shown.map((panel) => createPlot(grid, panel, signals, plugins));
  });
}

/**
 * Draws the signals from one time to another.
 * @param {Plot[]} plots
 * @param {Map<string, Point[]>} signals
 * @param {number} from
 * @param {number} to
 */
function showSpan(plots, signals, from, to) {
  for (const { panel, lines, chart } of plots) {
    const scale = panel.scale || 1;
    const data = lines.map((line) => signals.get(line.signal) || []);
    const logarithmic = panel.logarithmic &&
      data.flat().some(({ y }) => y > 0) && !data.flat().some(({ y }) => y < 0);
    data.forEach((points, index) => {
      chart.data.datasets[index].data =
        points.map(({ x, y }) => ({ x, y: logarithmic && y === 0 ? NaN : y * scale }));
    });
    chart.options.scales.y.type = logarithmic ? 'logarithmic' : 'linear';
    chart.options.scales.x.min = from;
    chart.options.scales.x.max = to;
    chart.update();
  }
}
