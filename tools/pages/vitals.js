// The robot's health, and what it has learned of each axis.
'use strict';
/* global DEGREES_PER_RAD, append, appendFigure, appendShape, byId, redraw, themeColour */
/* exported showVitals */

/**
 * @param {Record<string, string>} status
 * @returns {string[][]}
 */
function imuFigures({ imu_count: count, imus_out: out }) {
  if (!count || !out) {
    return [['IMUs out of use', out, out && out !== 'none' ? 'danger' : '']];
  }
  return [1, 2, 3, 4, 5, 6, 7, 8].filter((n) => n <= Number(count)).map((n) => (
    out.split(' ').includes(`imu${n}`) ? [`IMU ${n}`, 'Out of use', 'danger'] : [`IMU ${n}`, 'Working', 'good']));
}

/** @param {Record<string, string>} status */
function batteryFigure({ battery, battery_v: volts }) {
  if (!battery || battery === 'none') {
    return ['Battery', battery ? 'Not measured' : '', 'muted'];
  }
  const level = battery.split(';')[0];
  const colour = level === 'good' ? 'good' : level === 'low' ? 'danger' : 'warning';
  return ['Battery', `${Number(volts).toFixed(1)} V, ${battery.split('; ').pop()}`, colour];
}

/** @param {any} state */
function figuresOf({ status, pose, isKnown, isArmed, hasTelemetry, ...state }) {
  const degrees = (/** @type {number | null} */ rad) => (
    rad === null || (isKnown && !hasTelemetry) ? '–' : `${(rad * DEGREES_PER_RAD).toFixed(1)}°`);
  return [
    isKnown ? ['State', isArmed ? 'Armed' : 'Disarmed', isArmed ? 'good' : 'warning'] : ['State', 'Unknown'],
    batteryFigure(status),
    ...imuFigures(status),
    ['Roll / pitch', `${degrees(pose.roll_rad)} / ${degrees(pose.pitch_rad)}`],
    ['Yaw', degrees(pose.yaw_rad)],
    ['Last disarm', status.last_disarm],
    ['Falls / faults', `${status.falls || '–'} / ${status.faults || '–'}`],
    ['Times it kept shaking', status.oscillations, Number(status.oscillations) > 0 ? 'warning' : ''],
    ['Slowest tick', Number(status.worst_tick_us) > 0 ? `${status.worst_tick_us} µs` : ''],
    ['Settings at start-up', (status.settings || '').replace(/.*no whole settings.*/, 'as built')],
    ['Rows / skipped', `${state.rows} / ${state.skipped_lines}`],
    ['Recording', state.monitorLost ? '' : state.recording, state.recording === 'failed' ? 'danger' : ''],
  ];
}

/**
 * The torque that each duty gives, beside that of an ideal drive.
 * @param {HTMLElement} parent
 * @param {number[]} drive the dead band and the bend
 */
function appendCurve(parent, [deadBand, bend]) {
  const points = [...Array(21).keys()].map((step) => step / 20).map((beyond) => (
    [deadBand + (1 - deadBand) * beyond, 1 - (1 - bend) * beyond - bend * beyond ** 3]));
  const svg = appendShape(parent, 'svg', { viewBox: '0 0 1 1', class: 'curve', role: 'img' });
  appendShape(svg, 'path', { d: 'M0 1L1 0', stroke: themeColour('line') });
  appendShape(svg, 'polyline', { points: `0,1 ${points.join(' ')}`, stroke: themeColour('accent') });
  append(parent, 'p', 'Torque by duty', 'caption');
}

/**
 * @param {HTMLElement} parent
 * @param {{title: string, gain: number[], drive: number[], backOff: number}} axis
 */
function appendAxis(parent, { title, gain, drive, backOff }) {
  const card = append(parent, 'section', '', 'card');
  const words = append(card, 'div');
  append(words, 'h3', title);
  const list = append(words, 'dl');
  ['angle', 'rate', 'speed'].forEach((name, i) => (
    appendFigure(list, `Gain on ${name}`, String(Number((gain[i] || 0).toPrecision(3))))));
  if (drive.length > 0) {
    ['Dead band', 'Bend', 'Friction'].forEach((name, i) => appendFigure(list, name, Math.abs(drive[i]).toFixed(2)));
    appendCurve(append(card, 'div'), drive);
  }
  if (backOff > 0) {
    append(words, 'p', 'It kept shaking, so its feedback has been softened. Try a lower stiffness.', 'warning');
  }
}

/** @param {any} state */
function showVitals(state) {
  redraw(byId('status'), figuresOf(state), (list, figures) => (
    figures.forEach(([label, value, colour]) => appendFigure(list, label, value || '–', colour))));
  const numbers = (/** @type {string} */ name) => (state.status[name] ? state.status[name].split(' ').map(Number) : []);
  const axes = [['Roll', 'roll', 'reaction'], ['Pitch', 'pitch', 'rolling']].map(([Angle, angle, wheel], i) => ({
    title: `${Angle}, by the ${wheel} wheel`,
    gain: numbers(`${angle}_gain`),
    drive: numbers(`${wheel}_drive`),
    backOff: numbers('back_off')[i],
  }));
  redraw(byId('axes'), axes.filter(({ gain }) => gain.length > 0), (parent, known) => (
    known.forEach((axis) => appendAxis(parent, axis))));
}
