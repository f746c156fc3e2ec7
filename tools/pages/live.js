// Keeps the live page up to date from the monitor's /state, and works the stop button and the tabs.
'use strict';
/* global ask, byId, createPlots, createPose, learnCommands, readValues, releaseControls, say, showActivity,
   showDrive, showGuide, showMap, showPerson, showSaving, showSpan, showVitals */

const POLL_MS = 100;
const PLOT_EVERY_MS = 250;
const WINDOW_S = 20;
const MAX_POINTS = 5000;
const STALE_S = 2;
const RETRY_MS = 10000;

/** The parts of the status that need no asking. */
const UNASKED_FACT = /^(armed|blockers|last_disarm|falls|faults|imus_out|person_.*)$/;

/** @type {Map<string, Point[]>} */
const recent = new Map();
/** @type {Plot[]} */
let livePlots = [];
let newestS = -Infinity;
let plotsAreOld = false;
let wasArmed = false;
let rolledRad = 0;
let placeOnFloor = [0, 0];
let knownSession = 0;
let meetAgainAtMs = 0;

/** Returns what came of it. */
async function stopRobot() {
  say('stop-result', 'Stopping…', 'warning');
  const asked = ask('/stop', 'POST');
  releaseControls();
  const { confirmed, message } = await asked.catch(() => (
    { confirmed: false, message: 'Not confirmed: the monitor does not answer. Use the run switch.' }));
  say('stop-result', message, confirmed ? 'good' : 'danger');
  return message;
}

/** @param {string} id of its panel */
function showTab(id) {
  for (const tab of document.querySelectorAll('[role="tab"]')) {
    const panel = byId(tab.getAttribute('aria-controls') || '');
    panel.hidden = panel.id !== id;
    tab.setAttribute('aria-selected', String(!panel.hidden));
  }
  releaseControls();
  if (id === 'tune') {
    readValues(true);
  } else if (id === 'console') {
    byId('line').focus({ preventScroll: true });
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
function takeSamples(samples) {
  const signalCount = recent.size;
  samples.forEach(remember);
  recent.forEach((points, name) => {
    recent.set(name, points.filter(({ x }) => x >= newestS - WINDOW_S).slice(-MAX_POINTS));
  });
  if (recent.size > signalCount) {
    livePlots.forEach(({ chart }) => chart.destroy());
    byId('plots').replaceChildren();
    livePlots = createPlots(byId('plots'), recent, [], true);
  }
  plotsAreOld = true;
}

function drawPlots() {
  const inView = livePlots.filter(({ chart }) => {
    const { top, bottom } = chart.canvas.getBoundingClientRect();
    return plotsAreOld && bottom > 0 && top < window.innerHeight && !chart.canvas.closest('details:not([open])');
  });
  showSpan(inView, recent, newestS - WINDOW_S, newestS);
  plotsAreOld = false;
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
  if (state.inProcedure && (telemetryAge === null || telemetryAge > STALE_S)) {
    return ['The robot is busy, and sends no telemetry.', 'warning'];
  }
  if (statusAge === null || statusAge > STALE_S) {
    return [`Connected, but the robot sends nothing that can be read.${shown}`, 'danger'];
  }
  if (telemetryAge === null || telemetryAge > STALE_S) {
    return ['The robot answers, but sends no telemetry. Is its log switch on?', 'warning'];
  }
  return ['Live', 'good'];
}

/**
 * Adds what the parts of the page all ask of a state, and drops the facts that have grown old.
 * @param {any} given by the monitor
 */
function interpret(given) {
  const inProcedure = !given.monitorLost && given.procedure !== null && given.procedure.answer === '';
  const [link, health] = describeLink({ ...given, inProcedure });
  const isFresh = inProcedure || health === 'danger' || (given.reply_age_s !== null && given.reply_age_s < STALE_S);
  const status = Object.fromEntries(
    Object.entries(given.status).filter(([name]) => isFresh || UNASKED_FACT.test(name)));
  const isKnown = health !== 'danger' && status.armed !== '' && given.status_age_s <= STALE_S;
  const ticks = (recent.get('k') || []).filter(({ x }) => x > newestS - 1);
  return {
    ...given,
    status,
    link,
    health,
    inProcedure,
    isKnown,
    isArmed: isKnown && status.armed === '1',
    hasTelemetry: health === 'good',
    isCounting: ticks.some(({ y }) => y !== ticks[0].y),
  };
}

/**
 * Finds out what this firmware offers, after each connection or reboot.
 * @param {any} state
 */
function meetRobot({ session, isKnown, inProcedure }) {
  if (session !== knownSession && isKnown && !inProcedure && performance.now() >= meetAgainAtMs) {
    meetAgainAtMs = Infinity;
    learnCommands().then((answered) => answered && readValues(!byId('tune').hidden)).then((answered) => {
      knownSession = answered ? session : knownSession;
      meetAgainAtMs = answered ? 0 : performance.now() + RETRY_MS;
    });
  }
}

/** @param {any} given by the monitor */
function showState(given) {
  const state = interpret(given);
  say('link', state.link, state.health);
  document.body.classList.toggle('stale', state.health === 'danger');
  document.body.classList.toggle('no-telemetry', !state.hasTelemetry);
  document.title = `${state.robot || 'Unicycle'} at ${state.address}`;
  say('title', document.title, '');
  byId('own-frames').hidden = state.robot !== '';
  if ((!state.isKnown || (state.isArmed && !wasArmed)) && byId('stop-result').className === 'good') {
    say('stop-result', '', ''); // the confirmation may no longer hold
  }
  wasArmed = state.isArmed;
  [showDrive, showActivity, showVitals, showPerson, showGuide, showMap, showSaving, meetRobot]
    .forEach((show) => show(state));
}

/**
 * Where the wheel's turning has taken the robot, in radii, so that the floor goes by as it drives.
 * @param {Record<string, number>} pose
 */
function rollOn({ rolling_angle_rad: wheel, pitch_rad: pitch, yaw_rad: yaw }) {
  const step = wasArmed ? wheel + pitch - rolledRad : 0;
  rolledRad = wheel + pitch;
  placeOnFloor = [placeOnFloor[0] + step * Math.cos(yaw), placeOnFloor[1] + step * Math.sin(yaw)];
  return placeOnFloor;
}

/**
 * @param {ReturnType<createPose>} drawPose
 * @param {any} last the last state that the monitor gave, if any
 */
async function poll(drawPose, last) {
  const state = await ask(`/state?status=1&from=${last ? last.rows : 0}`, 'GET').catch(() => null);
  setTimeout(poll, POLL_MS, drawPose, state || last);
  if (state === null) {
    if (last) {
      showState({ ...last, monitorLost: true });
    }
    return;
  }
  if (state.samples.length > 0) {
    takeSamples(state.samples);
  }
  showState(state);
  drawPose({ ...state.pose, place: rollOn(state.pose) });
}

byId('stop').onclick = stopRobot;
document.onkeydown = (event) => {
  if (event.key === 'Escape' && !event.repeat) {
    stopRobot();
  }
};
for (const tab of document.querySelectorAll('[role="tab"]')) {
  tab.addEventListener('click', () => showTab(tab.getAttribute('aria-controls') || ''));
}
for (const name of ['scroll', 'toggle']) {
  document.addEventListener(name, () => { plotsAreOld = true; }, true);
}
showTab('drive');
setInterval(drawPlots, PLOT_EVERY_MS);
poll(createPose(byId('pose')), null);
