// Which signals are plotted together. Roll and its wheel go on the left, pitch on the right.
'use strict';
/* exported SECTIONS, DEGREES_PER_RAD */

/**
 * @typedef {object} Line
 * @property {string} signal its name in report/signals.c
 * @property {string} label
 * @property {string} colour
 * @property {boolean} [isReference] drawn for comparison, and no reason to show the panel
 *
 * @typedef {object} Panel
 * @property {string} title
 * @property {Line[]} lines the first is drawn on top
 * @property {number} [scale] from the signals' unit to the title's
 * @property {boolean} [logarithmic] unless a value is negative
 */

const DEGREES_PER_RAD = 180 / Math.PI;
const COLOURS = ['#2b6fdb', '#e8833a', '#2a9d78', '#a463d6', '#d6527c', '#22a7c4', '#9a8a2a', '#8a6a58'];
const GREY = '#9aa3b2';

const AXES = [
  { angle: 'roll', Angle: 'Roll', wheel: 'reaction', Wheel: 'Reaction', covariances: [0, 1, 2, 3, 4, 5] },
  { angle: 'pitch', Angle: 'Pitch', wheel: 'rolling', Wheel: 'Rolling', covariances: [6, 7, 8, 9, 10, 11] },
];

/**
 * @param {string} title
 * @param {string[][]} lines each a signal and its label
 * @returns {Panel}
 */
function panel(title, lines, options = {}) {
  return {
    title,
    lines: lines.map(([signal, label], i) => ({ signal, label, colour: COLOURS[i] })),
    ...options,
  };
}

/**
 * @param {string} title
 * @param {string} angle
 * @returns {Panel}
 */
function estimatePanel(title, angle) {
  const lines = [
    { signal: `${angle}_rad`, label: 'estimate', colour: COLOURS[0] },
    { signal: `true_${angle}_rad`, label: 'simulated truth', colour: GREY },
  ];
  return { title: `${title} (°)`, lines, scale: DEGREES_PER_RAD };
}

/**
 * Angles from accelerometers alone, under the final estimate.
 * @param {string} title
 * @param {string} angle
 * @param {string[][]} sources each the prefix of a signal and its label
 * @returns {Panel}
 */
function accelerometerPanel(title, angle, sources) {
  const estimate = { signal: `${angle}_rad`, label: 'estimate', colour: COLOURS[0], isReference: true };
  const lines = sources.map(([prefix, label], i) => (
    { signal: `${prefix}_${angle}_rad`, label, colour: COLOURS[i + 1] || GREY }));
  return { title: `${title} (°)`, lines: [estimate, ...lines], scale: DEGREES_PER_RAD };
}

const IMUS = [1, 2, 3, 4, 5, 6, 7, 8].map((n) => [`imu${n}`, `IMU ${n}`]);

/** @type {{title: string, panels: Panel[], isDetail?: boolean}[]} */
const SECTIONS = [
  {
    title: 'Angles',
    panels: [
      ...AXES.map((a) => estimatePanel(a.Angle, a.angle)),
      ...AXES.map((a) => accelerometerPanel(`${a.Angle}, fused accelerometers`, a.angle, [['fused', 'fused']])),
      ...AXES.map((a) => accelerometerPanel(`${a.Angle}, each accelerometer`, a.angle, IMUS)),
    ],
  },
  {
    title: 'Wheels',
    panels: [
      ...AXES.map((a) => panel(`${a.Wheel} wheel speed (rad/s)`, [[`${a.wheel}_speed_radps`, 'speed']])),
      ...AXES.map((a) => panel(`${a.Wheel} encoder (counts/s)`, [[`${a.wheel}_counts_per_s`, 'rate']])),
      ...AXES.map((a) => ({
        title: `${a.Wheel} motor duty`,
        lines: [
          { signal: `${a.angle}_probe_duty`, label: 'probe size', colour: COLOURS[1] },
          { signal: `${a.wheel}_duty`, label: 'duty', colour: COLOURS[0] },
        ],
      })),
      ...AXES.map((a) => panel(`${a.Wheel} motor current (A)`, [[`${a.wheel}_current_a`, 'current']])),
    ],
  },
  {
    title: 'Learning',
    panels: [
      ...AXES.map((a) => panel(`${a.Angle} gains`,
        ['angle', 'rate', 'speed'].map((state) => [`${a.angle}_gain_${state}`, state]))),
    ],
  },
  {
    title: 'Inside the learner',
    isDetail: true,
    panels: [
      ...AXES.map((a) => panel('Covariance', a.covariances.map((i) => [`P${i}`, `P${i}`]), { logarithmic: true })),
      panel('Policy updates, j', [['j', 'j']]),
      panel('Ticks since the last update, k', [['k', 'k']]),
      panel('The critic\'s changes', [['changes', 'changes']], { logarithmic: true }),
    ],
  },
  {
    title: 'Travel',
    panels: [
      estimatePanel('Yaw', 'yaw'),
      panel('Simulated position (m)', [['true_x_m', 'x'], ['true_y_m', 'y']]),
    ],
  },
];
