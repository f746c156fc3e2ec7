// Keeps the live page up to date from the monitor's /state, and works the stop button.
'use strict';
/* global DEGREES_PER_RAD, appendFigure, byId, createPlots, createPose, showSpan */

const POLL_MS = 100;
const PATIENCE_MS = 3000;
const WINDOW_S = 20;
const MAX_POINTS = 5000;
const STALE_S = 2;

/** @type {Map<string, Point[]>} */
const recent = new Map();
/** @type {Plot[]} */
let livePlots = [];
let newestS = -Infinity;
let wasArmed = false;

/**
 * @param {string} path
 * @param {string} method
 */
async function ask(path, method) {
  const abort = new AbortController();
  setTimeout(() => abort.abort(), PATIENCE_MS);
  const response = await fetch(path, { method, signal: abort.signal });
  return response.json();
}

/**
 * @param {string} id
 * @param {string} text
 * @param {string} className
 */
function say(id, text, className) {
  if (byId(id).textContent !== text) { // or a screen reader would repeat it
    byId(id).textContent = text;
  }
  byId(id).className = className;
}

async function stopRobot() {
  say('stop-result', 'Stopping…', 'warning');
  try {
    const { confirmed, message } = await ask('/stop', 'POST');
    say('stop-result', message, confirmed ? 'good' : 'danger');
  } catch (error) {
    say('stop-result', 'Not confirmed: the monitor does not answer. Use the run switch.', 'danger');
  }
}

/** @param {Record<string, number>} sample */
function remember({ time_s: x, ...values }) {
  if (x < newestS) { // the robot has rebooted
    recent.forEach((points) => points.splice(0));
  }
  newestS = x;
  for (const [name, y] of Object.entries(values)) {
    const points = recent.get(name) || [];
    points.push({ x, y });
    recent.set(name, points);
  }
}

/** @param {Record<string, number>[]} samples */
function showSamples(samples) {
  const signalCount = recent.size;
  samples.forEach(remember);
  recent.forEach((points, name) => {
    recent.set(name, points.filter(({ x }) => x >= newestS - WINDOW_S).slice(-MAX_POINTS));
  });
  if (recent.size > signalCount) {
    livePlots.forEach(({ chart }) => chart.destroy());
    byId('plots').replaceChildren();
    livePlots = createPlots(byId('plots'), recent);
  }
  const inView = livePlots.filter(({ chart }) => {
    const { top, bottom } = chart.canvas.getBoundingClientRect();
    return bottom > 0 && top < window.innerHeight;
  });
  showSpan(inView, recent, newestS - WINDOW_S, newestS);
}

/**
 * @param {any} state
 * @returns {[string, string]} what to say of the link, and in which colour
 */
function describeLink(state) {
  const { connected, trouble, status_age_s: statusAge, telemetry_age_s: telemetryAge } = state;
  if (state.monitorLost) {
    return ['The monitor does not answer. What is shown is old.', 'danger'];
  }
  const shown = statusAge === null ? '' : ` What is shown is ${statusAge.toFixed(0)} s old.`;
  if (!connected) {
    return [`Not connected: ${trouble}. Trying again.${shown}`, 'danger'];
  }
  if (statusAge === null || statusAge > STALE_S) {
    return [`Connected, but the robot sends nothing that can be read.${shown}`, 'danger'];
  }
  if (telemetryAge === null || telemetryAge > STALE_S) {
    return ['The robot answers, but sends no telemetry. Is its log switch on?', 'warning'];
  }
  return ['Live', 'good'];
}

/** @param {any} state */
function showStatus(state) {
  const [link, health] = describeLink(state);
  say('link', link, health);
  document.body.classList.toggle('stale', health === 'danger');
  document.body.classList.toggle('no-telemetry', health !== 'good');
  byId('title').textContent = document.title = `${state.robot || 'Unicycle'} at ${state.address}`;
  byId('own-frames').hidden = state.robot !== '';

  const {
    armed, blockers, last_disarm: lastDisarm, falls, faults, imus_out: imusOut,
  } = state.status;
  const known = health !== 'danger' && armed !== '';
  if ((!known || (armed === '1' && !wasArmed)) && byId('stop-result').className === 'good') {
    say('stop-result', '', ''); // the confirmation may no longer hold
  }
  wasArmed = armed === '1';
  const degrees = (/** @type {number | null} */ rad) => (
    rad === null || health === 'warning' ? '' : `${(rad * DEGREES_PER_RAD).toFixed(1)}°`);
  const figures = [
    known ? ['State', wasArmed ? 'Armed' : 'Disarmed', wasArmed ? 'good' : 'warning'] : ['State', 'Unknown'],
    ['Arming blockers', blockers],
    ['Last disarm', lastDisarm],
    ['IMUs out of use', imusOut, imusOut && imusOut !== 'none' ? 'danger' : ''],
    ['Roll', degrees(state.pose.roll_rad)],
    ['Pitch', degrees(state.pose.pitch_rad)],
    ['Yaw', degrees(state.pose.yaw_rad)],
    ['Falls / faults', `${falls || '–'} / ${faults || '–'}`],
    ['Rows / skipped', `${state.rows} / ${state.skipped_lines}`],
    ['Recording', state.monitorLost ? '' : state.recording, state.recording === 'failed' ? 'danger' : ''],
  ];
  byId('status').replaceChildren();
  figures.forEach(([label, value, colour]) => appendFigure(byId('status'), label, value || '–', colour));
}

/**
 * @param {ReturnType<createPose>} drawPose
 * @param {any} last the last state that the monitor gave, if any
 */
async function poll(drawPose, last) {
  const state = await ask(`/state?from=${last ? last.rows : 0}`, 'GET').catch(() => null);
  setTimeout(poll, POLL_MS, drawPose, state || last);
  if (state === null) {
    if (last) {
      showStatus({ ...last, monitorLost: true });
    }
    return;
  }
  showStatus(state);
  drawPose(state.pose);
  if (state.samples.length > 0) {
    showSamples(state.samples);
  }
}

byId('stop').onclick = stopRobot;
document.onkeydown = (event) => {
  if (event.key === 'Escape' && !event.repeat) {
    stopRobot();
  }
};
document.onscroll = () => showSamples([]);
poll(createPose(byId('pose')), null);
