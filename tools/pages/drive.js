// Drives by keyboard, pad and gamepad. The robot moves only while this page keeps asking it to.
'use strict';
/* global ask, byId, command, explain, isOk, say, values */
/* exported learnCommands, releaseControls, showDrive */

/** @typedef {{ahead: number, left: number}} Stick each from -1 to 1 */

const DRIVE_EVERY_MS = 150; // the monitor halts the robot after 500
const TOP_YAW_RATE_DEGPS = 30;
const DEAD_ZONE = 0.15;
const KNOB_TRAVEL_PERCENT = 36;
const NEUTRAL = { ahead: 0, left: 0 };

/** @type {Record<string, number[]>} */
const KEYS = {
  ArrowUp: [1, 0], KeyW: [1, 0], ArrowDown: [-1, 0], KeyS: [-1, 0],
  ArrowLeft: [0, 1], KeyA: [0, 1], ArrowRight: [0, -1], KeyD: [0, -1],
};

const pad = byId('pad');
const topSpeed = /** @type {HTMLInputElement} */ (byId('top-speed'));
/** @type {Set<string>} */
const keysDown = new Set();
let padStick = NEUTRAL;
let gamepadWasCentred = false;
let canSteer = false;
let canDrive = false;
let isDriving = false; // as far as the monitor has been told
let isSending = false;
let refusal = '';

/** @param {number} value */
function shaped(value) {
  return Math.sign(value) * Math.min(Math.max(Math.abs(value) - DEAD_ZONE, 0) / (1 - DEAD_ZONE), 1) || 0;
}

/** @param {Stick} stick */
function isNeutral({ ahead, left }) {
  return ahead === 0 && left === 0;
}

/** A stick that is already deflected, as on a gamepad that lies face down, must not set the robot off. */
function gamepadStick() {
  const gamepad = [...(navigator.getGamepads ? navigator.getGamepads() : [])].find(Boolean);
  if (!gamepad || !document.hasFocus()) {
    gamepadWasCentred = false;
    return NEUTRAL;
  }
  const stick = { ahead: shaped(-gamepad.axes[1]), left: shaped(-gamepad.axes[0]) };
  gamepadWasCentred = gamepadWasCentred || isNeutral(stick);
  return gamepadWasCentred ? stick : NEUTRAL;
}

function keyStick() {
  const sum = (/** @type {number} */ i) => Math.sign([...keysDown].reduce((total, key) => total + KEYS[key][i], 0));
  return { ahead: sum(0), left: sum(1) };
}

/** One request at a time, so that none can overtake the one that halts the robot. */
function sendDemand() {
  const sticks = canDrive && !byId('drive').hidden ? [padStick, keyStick(), gamepadStick()] : [];
  const { ahead, left } = sticks.find((stick) => !isNeutral(stick)) || NEUTRAL;
  const mps = ahead * Number(topSpeed.value);
  const degps = canSteer ? left * TOP_YAW_RATE_DEGPS : 0;
  const moves = mps !== 0 || degps !== 0;
  byId('knob').style.top = `${50 - KNOB_TRAVEL_PERCENT * ahead / Math.max(Math.hypot(ahead, left), 1)}%`;
  byId('knob').style.left = `${50 - KNOB_TRAVEL_PERCENT * left / Math.max(Math.hypot(ahead, left), 1)}%`;
  say('demand', moves ? `${mps.toFixed(2)} m/s, ${degps.toFixed(0)}°/s` : 'At rest', 'caption');
  if (isSending || !(moves || isDriving)) {
    return;
  }
  isSending = true;
  isDriving = moves;
  ask(`/drive?mps=${mps.toFixed(3)}${canSteer ? `&degps=${degps.toFixed(1)}` : ''}`, 'POST')
    .catch(() => ({ answer: 'error: the monitor does not answer' }))
    .then(({ answer }) => {
      refusal = isOk(answer) ? '' : answer;
      isSending = false;
    });
}

/** Each control has to be taken up afresh before it drives again. */
function releaseControls() {
  keysDown.clear();
  padStick = NEUTRAL;
  pad.onpointermove = null;
  gamepadWasCentred = false;
  sendDemand();
}

/** Returns whether the robot answered. */
async function learnCommands() {
  const { lines, answer } = await command('help');
  canSteer = lines.some((line) => line.startsWith('drive '));
  byId('turns').hidden = canSteer || !isOk(answer);
  pad.querySelectorAll('.steers').forEach((mark) => mark.toggleAttribute('hidden', !canSteer));
  return isOk(answer);
}

/** @param {any} state */
function showDrive(state) {
  const couldDrive = canDrive;
  canDrive = state.isArmed && !state.inProcedure;
  if (canDrive !== couldDrive) {
    releaseControls();
  }
  pad.className = canDrive ? '' : 'idle';
  topSpeed.max = String(Math.max(values.get('max_speed_mps') || Number(topSpeed.max), Number(topSpeed.min)));
  say('top-speed-shown', `${Number(topSpeed.value).toFixed(2)} m/s`, '');
  const trouble = refusal || (isDriving && state.drive_answer.startsWith('error') ? state.drive_answer : '');
  if (canDrive) {
    say('drive-answer', trouble && explain(trouble), 'danger');
  } else {
    say('drive-answer', 'It can be driven once it balances. Only its own button arms it.', 'warning');
  }
}

/** @param {PointerEvent} event */
function followPointer({ clientX, clientY }) {
  const { left, top, width } = pad.getBoundingClientRect();
  const reach = width * KNOB_TRAVEL_PERCENT / 100;
  padStick = { ahead: shaped((top + width / 2 - clientY) / reach), left: shaped((left + width / 2 - clientX) / reach) };
}

pad.onpointerdown = (/** @type {PointerEvent} */ event) => {
  if (event.button === 0) {
    pad.setPointerCapture(event.pointerId);
    pad.onpointermove = followPointer;
    followPointer(event);
    sendDemand();
  }
};
pad.addEventListener('lostpointercapture', releaseControls);
pad.oncontextmenu = (/** @type {Event} */ event) => event.preventDefault(); // which a long touch would open

document.addEventListener('keydown', (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) {
    releaseControls(); // a key that comes up during a shortcut may go unreported
  } else if (event.code in KEYS && canDrive && !byId('drive').hidden && !(event.target instanceof HTMLSelectElement)) {
    event.preventDefault();
    if (!event.repeat) {
      keysDown.add(event.code);
      sendDemand();
    }
  }
});
document.addEventListener('keyup', (event) => keysDown.delete(event.code) && sendDemand());
for (const name of ['blur', 'pagehide', 'visibilitychange', 'contextmenu']) {
  window.addEventListener(name, (event) => event.defaultPrevented || releaseControls());
}

for (const button of byId('turns').querySelectorAll('button')) {
  button.onclick = async () => {
    const { answer } = await command(`turn ${button.dataset.turn}`);
    refusal = isOk(answer) ? '' : answer;
  };
}
setInterval(sendDemand, DRIVE_EVERY_MS);
