// Says in words what the robot is doing, or why it will not arm.
'use strict';
/* global byId, say */
/* exported showActivity */

const LYING_RAD = 0.5;

/** @type {Record<string, string>} by the console's words for each blocker */
const REMEDIES = {
  'run switch is off': 'Set the run switch.',
  'button is held down': 'Let go of the button.',
  'no IMU delivers': 'Check the IMUs\' plugs and their power.',
  'gyros are calibrating': 'Leave it still for a second.',
  'moved during gyro calibration': 'Put it down, and leave it still for a second.',
  'leaning too far': 'Hold it upright.',
  'battery is low': 'Charge the battery.',
};

/** @type {Record<string, string>} by the reason for the last disarm */
const ENDINGS = {
  'run switch': 'The run switch stopped it.',
  'stop command': 'It was told to stop.',
  'fall': 'It fell.',
  'episode limit': 'It ran for as long as episode_limit_s allows.',
  'sensors lost': 'It stopped because no IMU delivered.',
  'loop stalled': 'It stopped because a tick came far too late.',
  'held or lifted': 'It stopped because it was held or lifted.',
  'cannot get up': 'It could not get up.',
};

/** @type {Record<string, string[]>} by the status's `motion` */
const MOTIONS = {
  'holding': ['Standing', 'It keeps its place.', 'good'],
  'driving': ['Driving', '', 'good'],
  'turning': ['Turning', 'It has no motor for yaw, so it turns by rocking.', 'good'],
  'cannot turn': ['Standing', 'It gave up its last turn.', 'warning'],
  'blocked': ['Blocked', 'Something is in its way.', 'warning'],
  'getting up': ['Getting up', 'Keep clear of it.', 'warning'],
};

/**
 * A firmware that does not tell of its lessons shows one by its count of ticks, which runs.
 * @param {any} state
 * @returns {number} the share of the lesson that is done; NaN if unknown, and 1 without a lesson
 */
function lessonDone({ status, isCounting }) {
  return status.lesson_done ? Number(status.lesson_done) : isCounting ? NaN : 1;
}

/** @param {any} state */
function describeArmed(state) {
  const motion = state.status.motion || '';
  const done = lessonDone(state);
  const share = Number.isNaN(done) ? '' : `, ${Math.floor(100 * done)}% done`;
  if (done !== 1 && (motion === 'holding' || motion === '')) {
    return [`Learning${share}`, 'It trembles on purpose, to find out how it moves. Leave it be.', 'accent'];
  }
  const [title, advice, colour] = MOTIONS[motion] || ['Armed', motion, 'good'];
  return [title, done === 1 ? advice : `${advice} Its lesson is not over${share}.`, colour];
}

/** @param {any} state */
function describeDisarmed({ status: { blockers, last_disarm: ending }, pose }) {
  const past = ['', 'none'].includes(ending) ? '' : ENDINGS[ending] || `It stopped: ${ending}.`;
  if (blockers === '') {
    return ['Disarmed', past, 'warning'];
  }
  if (blockers === 'none') {
    const isLying = Math.hypot(pose.roll_rad, pose.pitch_rad) > LYING_RAD; // and so able to get up
    const next = isLying ? 'Press its button and keep clear: it will get up by itself.'
      : 'Hold it upright, press its button and let go at once.';
    return ['Ready to arm', `${past} ${next}`, 'accent'];
  }
  const remedies = blockers.split('; ').map((/** @type {string} */ blocker) => REMEDIES[blocker] || '');
  return [`Will not arm: ${blockers}`, [past, ...remedies].join(' '), 'warning'];
}

/** @param {any} state */
function describeActivity(state) {
  if (state.inProcedure) {
    const title = /^\s*selftest/i.test(state.procedure.command) ? 'In its self-test' : 'Calibrating';
    return state.isArmed ? [title, 'Its wheels are being spun. Keep clear.', 'danger']
      : [title, 'Follow the steps under Set up.', 'accent'];
  }
  if (!state.isKnown) {
    return ['No news of the robot', 'It may still be armed. The run switch needs no link.', 'muted'];
  }
  return state.isArmed ? describeArmed(state) : describeDisarmed(state);
}

/** @param {any} state */
function showActivity(state) {
  const [title, advice, colour] = describeActivity(state);
  say('activity', title, colour);
  say('advice', advice.trim(), 'muted');
  const done = lessonDone(state);
  const bar = /** @type {HTMLProgressElement} */ (byId('lesson'));
  bar.hidden = !(state.isArmed && !state.inProcedure && done < 1);
  bar.value = bar.hidden ? 0 : done;
}
