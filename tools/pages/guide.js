// Leads through the self-test and the calibrations. The robot runs them; the page shows its steps.
'use strict';
/* global SIDES, append, byId, command, createPose, explain, isOk, markUnsaved, order, redraw, say, sayIn,
   setValue, showTab */
/* exported showGuide */

/**
 * @typedef {object} Step
 * @property {string} title
 * @property {string} hint
 * @property {Pose} pose
 * @property {string[]} orders by which a simulated person does it
 */

const SHOWN_WHEEL_RADPS = 1.5;

/** @type {Record<string, Step>} by the name in the robot's `# step NAME:`, or by the side that is to be up */
const STEPS = {
  upright: { title: 'Hold it upright and still', hint: 'For about two seconds.', pose: {}, orders: ['hold 0,0'] },
  tilt: {
    title: 'Tilt it forwards',
    hint: 'By about 45 degrees, and hold it still. The green arrow is its front.',
    pose: { pitch_rad: 0.8 },
    orders: ['hold 0,0.8'],
  },
  reaction: {
    title: 'Turn the reaction wheel',
    hint: 'Once round by hand, clockwise as seen from behind the robot, as here. Then stop it.',
    pose: { arrow: 'reaction', yaw_rad: 1.8 },
    orders: ['lift 0,0', 'turn reaction'],
  },
  rolling: {
    title: 'Turn the rolling wheel',
    hint: 'Lift the robot, and turn the wheel once round as if it rolled forwards. Then stop it.',
    pose: { arrow: 'rolling', lift: 0.6 },
    orders: ['lift 0,0', 'turn rolling'],
  },
  arm: {
    title: 'Let it spin its wheels',
    hint: 'Keep it lifted and your fingers clear. Set the run switch and press its button. Each wheel spins fast.',
    pose: { lift: 0.6 },
    orders: ['lift 0,0', 'switch on', 'press'],
  },
  level: {
    title: 'Hold it at its balance point',
    hint: 'Keep it still for five seconds, where it leans on your fingers least.',
    pose: {},
    orders: ['hold 0,0'],
  },
  still: { title: 'Leave it still', hint: 'For a second, in any pose.', pose: {}, orders: [] },
  ...Object.fromEntries(Object.entries(SIDES).map(([side, [roll, pitch]]) => [side, {
    title: `Rest it with its ${side} side up`,
    hint: 'For two seconds. Any order will do, and a few degrees do not matter. The green arrow is its front.',
    pose: { roll_rad: roll, pitch_rad: pitch },
    orders: [`lift ${roll},${pitch}`],
  }])),
};

const PROCEDURES = [
  {
    line: 'selftest',
    title: 'Test the wiring',
    purpose: 'Finds reversed, swapped and dead motors, encoders and IMUs.',
    steps: ['upright', 'tilt', 'reaction', 'rolling', 'arm'],
  },
  {
    line: 'calibrate accel',
    title: 'Calibrate the accelerometers',
    purpose: 'Finds their offsets and scales from six poses.',
    steps: Object.keys(SIDES),
  },
  {
    line: 'calibrate level',
    title: 'Set the level point',
    purpose: 'Makes its balance point read as upright.',
    steps: ['level'],
  },
  { line: 'calibrate gyro', title: 'Calibrate the gyros', purpose: 'It does this at start-up too.', steps: ['still'] },
].map((procedure, index) => {
  const item = append(byId('procedures'), 'li');
  item.id = procedure.line.replace(' ', '-');
  const words = append(item, 'div');
  append(words, 'h3', `${index + 1}. ${procedure.title}`);
  append(words, 'p', procedure.purpose, 'muted');
  const start = append(item, 'button', 'Start', 'start');
  const outcome = append(item, 'div', '', 'outcome');
  start.onclick = async () => {
    outcome.replaceChildren(); // now, for the new outcome may come before the reply does
    const { answer, lines } = await command(procedure.line);
    if (lines.length === 0) {
      append(outcome, 'p', explain(answer), 'danger');
    }
  };
  return { ...procedure, outcome };
});

/** @type {ReturnType<createPose> | null} */
let drawWantedPose = null;
let begunNumber = 0;
let concludedNumber = 0;

/**
 * Only a line that the robot's self-test could have sent becomes a button.
 * @param {HTMLElement} parent
 * @param {string} finding "FAULT; CURE"
 */
function appendFinding(parent, finding) {
  const box = append(parent, 'div', '', 'finding');
  const [, fault, name, value] = /^(.*); set (\w+_(?:reversed|swapped)) ([01])$/.exec(finding) || [];
  const words = append(box, 'span', explain(name ? fault : finding));
  if (name) {
    const cure = append(box, 'button', 'Fix it', 'primary cure');
    cure.title = `set ${name} ${value}`;
    cure.onclick = async () => {
      const answer = await setValue(name, value);
      const result = isOk(answer) ? `Fixed: ${name} is now ${value}.` : explain(answer);
      sayIn(words, `${explain(fault)} ${result}`, isOk(answer) ? 'good' : 'danger');
      cure.hidden = isOk(answer);
    };
  }
}

/**
 * @param {HTMLElement} outcome
 * @param {Reply} reply
 * @param {boolean} isSelfTest
 */
function showOutcome(outcome, { lines, answer }, isSelfTest) {
  outcome.replaceChildren();
  const findings = lines.filter((line) => line.startsWith('found '));
  if (findings.length > 0) {
    append(outcome, 'p', 'Fix these, and test again. If it has learned with them, use Forget under Tune.', 'warning');
    findings.forEach((line) => appendFinding(outcome, line.slice('found '.length)));
  } else if (!isOk(answer)) {
    append(outcome, 'p', explain(answer), 'danger');
  } else if (isSelfTest) {
    const ran = lines.some((line) => line.includes('_current_input')); // or the "ok" was another command's
    append(outcome, 'p', ran ? 'Passed.' : 'It ended without a result.', ran ? 'good' : 'danger');
  } else {
    append(outcome, 'p', 'Done.', 'good');
    lines.filter((line) => line.startsWith('imu')).forEach((line) => append(outcome, 'p', line, 'muted'));
  }
}

/**
 * @param {string[]} names of the procedure's steps
 * @param {string[]} lines that the robot has sent so far
 * @param {any} state
 */
function showStep(names, lines, state) {
  const named = (/** @type {RegExp} */ pattern) => lines.flatMap((line) => (pattern.exec(line) || []).slice(1));
  const announced = named(/^step (\w+):/);
  const done = [...announced.slice(0, -1), ...named(/^done (\w+) up/)];
  const name = names.find((each) => !done.includes(each)) || names[names.length - 1];
  const step = STEPS[name];
  say('step-count', `Step ${names.indexOf(name) + 1} of ${names.length}`, 'muted');
  say('step', step.title, '');
  say('step-hint', step.hint, '');
  const marks = names.map((each) => [STEPS[each].title, done.includes(each) ? 'good' : each === name ? 'current' : '']);
  redraw(byId('steps'), names.length > 1 ? marks : [], (list, items) => (
    items.forEach(([title, mark]) => append(list, 'li', title, mark))));
  byId('do-step').hidden = !state.status.person_hand || step.orders.length === 0 || state.isArmed;
  byId('do-step').onclick = () => order(...step.orders);

  drawWantedPose = drawWantedPose || createPose(byId('wanted-pose'));
  const turnedRad = SHOWN_WHEEL_RADPS * performance.now() / 1000;
  const turning = step.pose.arrow ? { [`${step.pose.arrow}_angle_rad`]: turnedRad } : {};
  drawWantedPose({ ...step.pose, ...turning });
}

/** @param {any} state */
function showGuide(state) {
  const reply = state.procedure;
  const line = reply ? reply.command.toLowerCase().trim().replace(/ +/g, ' ') : '';
  const procedure = PROCEDURES.find((each) => each.line === line);
  byId('procedures').hidden = Boolean(procedure && state.inProcedure);
  byId('guide').hidden = !byId('procedures').hidden;
  if (procedure && state.inProcedure) {
    if (begunNumber !== reply.number) { // perhaps in the console box, or before the page was loaded
      begunNumber = reply.number;
      showTab('set-up');
    }
    showStep(procedure.steps, reply.lines, state);
  } else if (procedure && reply.answer !== '' && concludedNumber !== reply.number) {
    concludedNumber = reply.number;
    showOutcome(procedure.outcome, reply, line === 'selftest');
    if (begunNumber === reply.number && line !== 'selftest' && isOk(reply.answer)) {
      markUnsaved();
    }
  }
}

byId('cancel').onclick = () => command('stop');
