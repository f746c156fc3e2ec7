// Fills the report from the data that report/page.c wrote into it.
'use strict';
/* global append, appendFigure, byId, createPlots, createReplay, showSpan */

/** @type {Record<string, string>} */
const EVENT_COLOURS = {
  fall: '#d92d3a', fault: '#d98a00', disarm: '#7a8496', reboot: '#a463d6', gap: '#22a7c4', stall: '#8a6a58',
};
const LEAST_DRAG_PX = 5;

/** @param {number} seconds */
function formatDuration(seconds) {
  if (seconds < 600) {
    return `${seconds.toFixed(1)} s`;
  }
  return seconds < 7200 ? `${(seconds / 60).toFixed(1)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** @param {any} summary */
function showSummary(summary) {
  const title = summary.robot ? `${summary.title}: ${summary.robot}` : summary.title;
  document.title = title;
  byId('title').textContent = title;
  byId('span').textContent =
    `${summary.rows} rows, from ${summary.start_s.toFixed(2)} s to ${summary.end_s.toFixed(2)} s`;

  const angle = (/** @type {number} */ degrees) => `${degrees.toFixed(2)}°`;
  const [prefix, when] = summary.armed_roll_std_deg === null ? ['', ''] : ['armed_', ' while armed'];
  /** @type {[string, number | null, (value: number) => string][]} */
  const figures = [
    ['Duration', summary.duration_s, formatDuration],
    ['Armed', summary.armed_s, formatDuration],
    [`Roll, std. deviation${when}`, summary[`${prefix}roll_std_deg`], angle],
    [`Pitch, std. deviation${when}`, summary[`${prefix}pitch_std_deg`], angle],
    [`Estimate's RMS error${when}`, summary[`${prefix}estimate_error_deg`], angle],
    ['Falls', summary.falls, String],
    ['Faults', summary.faults, String],
  ];
  for (const [label, value, format] of figures) {
    if (value !== null) {
      appendFigure(byId('figures'), label, format(value));
    }
  }

  const warnings = [...summary.warnings, ...summary.file_warnings];
  warnings.forEach((warning) => append(byId('warnings'), 'li', warning, 'card'));
  if (warnings.length === 0) {
    append(byId('warnings'), 'li', 'No warnings.', 'card good');
  }
}

/** @param {any} data */
function showNotes({ summary, signals, rows_per_bucket: rowsPerBucket }) {
  const notes = [
    ...summary.assumptions.map((/** @type {string} */ assumption) => [true, assumption]),
    [summary.angles_recomputed,
      'The log has no angles, so the estimate is the library\'s filter run over its samples.'],
    [summary.robot === null && ('imu1_roll_rad' in signals || 'imu2_roll_rad' in signals),
      'Each accelerometer\'s angles are in its own frame. With --robot they are turned to the body\'s, and fused.'],
    [summary.reboots > 0, 'The time axis carries on through each reboot.'],
    [rowsPerBucket > 1, `The plots keep the lowest and the highest value of every ${rowsPerBucket} rows.`],
    [summary.unknown_columns.length > 0, `Columns not used: ${summary.unknown_columns.join(', ')}`],
  ];
  notes.filter(([applies]) => applies).forEach(([, note]) => append(byId('notes'), 'p', note));
}

/**
 * A Chart.js plugin that draws a line at each event.
 * @param {Record<string, number[]>} events
 */
function eventMarks(events) {
  return {
    id: 'eventMarks',
    afterDatasetsDraw(/** @type {any} */ { ctx, chartArea, scales }) {
      ctx.save();
      ctx.setLineDash([4, 3]);
      ctx.lineWidth = 1.2;
      for (const [kind, times] of Object.entries(events).reverse()) { // falls on top
        const visible = times.filter((time) => time >= scales.x.min && time <= scales.x.max);
        ctx.strokeStyle = EVENT_COLOURS[kind];
        ctx.beginPath();
        for (const x of new Set(visible.map((time) => Math.round(scales.x.getPixelForValue(time))))) {
          ctx.moveTo(x, chartArea.top);
          ctx.lineTo(x, chartArea.bottom);
        }
        ctx.stroke();
      }
      ctx.restore();
    },
  };
}

/**
 * Calls `zoom` with the times between which the user has dragged, or `seek` with that of a click.
 * @param {any} chart
 * @param {(from: number, to: number) => void} zoom
 * @param {(seconds: number) => void} seek
 */
function watchDrags(chart, zoom, seek) {
  /** @type {HTMLElement} */
  const canvas = chart.canvas;
  canvas.onpointerdown = (down) => {
    const span = (/** @type {PointerEvent} */ now) => [down.offsetX, now.offsetX].sort((a, b) => a - b);
    canvas.setPointerCapture(down.pointerId);
    canvas.onpointermove = (move) => {
      const [left, right] = span(move);
      canvas.style.background =
        `linear-gradient(to right, #0000 ${left}px, #2b6fdb30 ${left}px ${right}px, #0000 ${right}px)`;
    };
    canvas.onlostpointercapture = () => {
      canvas.onpointermove = canvas.onpointerup = null;
      canvas.style.background = '';
    };
    canvas.onpointerup = (up) => {
      const [left, right] = span(up);
      if (right - left >= LEAST_DRAG_PX) {
        zoom(chart.scales.x.getValueForPixel(left), chart.scales.x.getValueForPixel(right));
      } else {
        seek(chart.scales.x.getValueForPixel(left));
      }
    };
  };
}

/** @param {any} data */
function showPlots({ summary, signals: columns, events }) {
  /** @type {Map<string, Point[]>} */
  const signals = new Map();
  for (const [name, values] of Object.entries(columns)) {
    signals.set(name, values.map((/** @type {number | null} */ y, /** @type {number} */ i) => (
      { x: columns.time_s[i], y: y === null ? NaN : y })));
  }
  for (const kind of Object.keys(events).filter((name) => events[name].length > 0)) {
    append(byId('marks'), 'span', kind).style.borderColor = EVENT_COLOURS[kind];
  }
  const plots = createPlots(byId('plots'), signals, [eventMarks(events)]);
  const seek = createReplay(columns, plots);
  const zoom = (/** @type {number} */ from, /** @type {number} */ to) => {
    showSpan(plots, signals, from, to);
    seek();
  };
  const showAll = () => zoom(summary.start_s, summary.end_s);
  for (const { chart } of plots) {
    watchDrags(chart, zoom, seek);
    chart.canvas.ondblclick = showAll;
  }
  showAll();
}

const report = JSON.parse(byId('data').textContent || '');
showSummary(report.summary);
showNotes(report);
showPlots(report);
