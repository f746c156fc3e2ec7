// Gets, sets and saves the robot's values. The robot itself says which it has, and their ranges.
'use strict';
/* global append, byId, command, explain, isOk, say, sayIn */
/* exported readValues, setValue, markUnsaved, showSaving, values */

/** @type {[string, [RegExp, string][]][]} the groups, and what the names in each mean */
const MEANINGS = [
  ['Balance', [
    [/_stiffness$/, 'Gentle to stiff. The gain follows within seconds.'],
    [/^learn$/, 'Probe, and improve the gains.'],
    [/^probe_duty$/, 'The largest probing signal.'],
  ]],
  ['Limits, which can only be tightened while armed', [
    [/^max_speed_mps$/, 'The fastest that it is driven.'],
    [/_learning_duty_limit$/, 'The most torque while probing, over the stall torque.'],
    [/_duty_limit$/, 'The largest duty.'],
    [/^safety_angle_rad$/, 'A lean beyond this is out of bounds.'],
    [/^out_of_bounds_s$/, 'The time out of bounds that disarms it.'],
    [/^episode_limit_s$/, 'It disarms after this long; 0 for never.'],
  ]],
  ['Wiring and calibration, while disarmed', [
    [/_motor_reversed$/, 'A positive duty turns the wheel backwards.'],
    [/_encoder_reversed$/, 'The counter falls as the wheel turns forwards.'],
    [/^currents_swapped$/, 'Each current input belongs to the other motor.'],
    [/^current_scale$/, 'True amperes per reported ampere.'],
    [/^level_/, 'The angle that counts as upright.'],
  ]],
  ['Other', [[/^log_period_s$/, 'The time between telemetry lines.'], [/./, '']]],
];

/** @type {Map<string, number>} as the robot last gave them */
const values = new Map();
/** @type {Map<string, () => void>} each puts a value into its control */
const showers = new Map();

/** @param {string[]} lines of a reply to `get` */
function takeValues(lines) {
  for (const [name, value] of lines.map((line) => line.split(' '))) {
    if (/^[a-z][a-z0-9_]*$/.test(name) && Number.isFinite(Number(value))) { // it will be sent back
      values.set(name, Number(value));
    }
  }
  showers.forEach((show) => show());
}

function markUnsaved() {
  say('save-answer', 'Not saved yet', 'warning');
  byId('save').className = 'primary';
}

/**
 * Returns the robot's answer, having read back what it now holds.
 * @param {string} name
 * @param {string} value
 */
async function setValue(name, value) {
  const { answer } = await command(`set ${name} ${value}`);
  if (isOk(answer)) {
    markUnsaved();
  }
  takeValues((await command(`get ${name}`)).lines);
  return answer;
}

/**
 * The console states a range when it is offered something that is no number.
 * @param {string} name
 */
async function askRange(name) {
  const { answer } = await command(`set ${name} ?`);
  const [, low, high] = / is from (\S+) to (\S+)$/.exec(answer) || [];
  return { isFlag: answer.endsWith(' is 0 or 1'), low: Number(low), high: Number(high) };
}

/**
 * @param {HTMLElement} parent
 * @param {string} name
 * @param {string} meaning
 * @param {{isFlag: boolean, low: number, high: number}} range
 */
function appendValue(parent, name, meaning, { isFlag, low, high }) {
  const row = append(parent, 'div', '', 'value');
  const words = append(row, 'div');
  append(words, 'label', name).setAttribute('for', `value-${name}`);
  append(words, 'small', meaning);
  const controls = append(row, 'div', '', 'row');
  const input = /** @type {HTMLInputElement} */ (append(controls, 'input'));
  const isSlider = name.endsWith('_stiffness') && low < high;
  Object.assign(input, { id: `value-${name}`, type: isFlag ? 'checkbox' : isSlider ? 'range' : 'number' });
  Object.assign(input, low < high ? { min: low, max: high } : {}, { step: isSlider ? 0.25 : 'any' });
  const note = append(controls, isSlider ? 'output' : 'small', low < high ? `${low} to ${high}` : '');
  const refusal = append(row, 'p');
  let isBeingEdited = false;
  input.oninput = () => {
    isBeingEdited = true;
    note.textContent = isSlider ? input.value : note.textContent;
  };
  input.onchange = async () => {
    isBeingEdited = false;
    const answer = await setValue(name, isFlag ? String(Number(input.checked)) : input.value || '?');
    sayIn(refusal, isOk(answer) ? '' : explain(answer), 'danger');
  };
  const show = () => {
    if (!isBeingEdited) {
      input.checked = values.get(name) === 1;
      input.value = String(values.get(name));
      note.textContent = isSlider ? input.value : note.textContent;
    }
  };
  showers.set(name, show);
  show();
}

function hasItsControls() {
  return String([...values.keys()].sort()) === String([...showers.keys()].sort());
}

async function buildValues() {
  const ranges = new Map();
  for (const name of [...values.keys()]) {
    ranges.set(name, await askRange(name));
  }
  if (hasItsControls()) { // made meanwhile, and perhaps in use
    return;
  }
  showers.clear();
  byId('values').replaceChildren();
  for (const [title, meanings] of MEANINGS) {
    const heading = append(byId('values'), 'h3', title);
    for (const [pattern, meaning] of meanings) {
      for (const name of [...ranges.keys()].filter((each) => pattern.test(each) && !showers.has(each))) {
        appendValue(byId('values'), name, meaning, ranges.get(name));
      }
    }
    heading.hidden = heading.nextSibling === null;
  }
}

/**
 * Returns whether the robot answered.
 * @param {boolean} withControls make them too, if the robot has other values than they show
 */
async function readValues(withControls) {
  const { lines, answer } = await command('get');
  say('tune-answer', isOk(answer) ? '' : explain(answer), 'danger');
  if (isOk(answer)) {
    values.clear();
    takeValues(lines);
    if (withControls && !hasItsControls()) {
      await buildValues();
    }
  }
  return isOk(answer);
}

/**
 * What has been saved is out of date once the robot balances, as it may learn.
 * @param {any} state
 */
function showSaving({ isArmed }) {
  if (isArmed && byId('save-answer').className === 'good') {
    say('save-answer', '', '');
  }
}

byId('save').onclick = async () => {
  say('save-answer', 'Saving…', 'muted');
  const { answer } = await command('save');
  say('save-answer', isOk(answer) ? 'Saved' : `Not saved. ${explain(answer)}`, isOk(answer) ? 'good' : 'danger');
  byId('save').className = isOk(answer) ? '' : 'primary';
};
byId('reload').onclick = () => readValues(true);

// It asks for a second click. A dialog would keep the stop button from working.
byId('forget').onblur = () => say('forget', 'Forget what it has learned…', '');
byId('forget').onclick = async () => {
  if (byId('forget').className === '') {
    say('forget', 'Click again to forget the gains', 'danger');
    return;
  }
  byId('forget').blur();
  const { answer } = await command('forget');
  say('tune-answer', isOk(answer) ? 'It will learn from nothing.' : explain(answer), isOk(answer) ? 'good' : 'danger');
  if (isOk(answer)) {
    markUnsaved();
  }
};
