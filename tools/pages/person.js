// Lets the user play the person beside a simulated robot. No real robot has one.
'use strict';
/* global append, byId, command, explain, isOk, say */
/* exported SIDES, order, showPerson */

/** @type {Record<string, number[]>} the roll and pitch that put each side up */
const SIDES = {
  top: [0, 0], front: [0, -1.57], back: [0, 1.57], left: [1.57, 0], right: [-1.57, 0], bottom: [3.14, 0],
};

const HAND_MOVE_MS = 1000;

const POSES = [
  ['hold 0,0', 'Upright, on the floor'],
  ['lift 0,0', 'Upright, lifted'],
  ['hold 0,0.8', 'Tilted forwards'],
  ...Object.keys(SIDES).slice(1).map((side) => [`lift ${SIDES[side]}`, `With its ${side} side up`]),
];

const FAULTS = [
  ['reaction-motor-reversed', 'Reverse the reaction motor'],
  ['rolling-motor-reversed', 'Reverse the rolling motor'],
  ['reaction-encoder-reversed', 'Reverse the reaction encoder'],
  ['rolling-encoder-reversed', 'Reverse the rolling encoder'],
  ['motors-swapped', 'Swap the motors\' plugs'],
  ['currents-swapped', 'Swap the current sensors'],
  ['imu1-turned', 'Turn IMU 1 by 90°'],
  ['imu1-silent=10', 'Unplug IMU 1 for 10 s'],
  ['mass', 'Add 30% to its mass'],
  ['com-offset', 'Move its balance point'],
].map(([name, label]) => [`fault ${name}`, label]);

const runSwitch = /** @type {HTMLInputElement} */ (byId('run-switch'));

/**
 * Gives the orders in turn, as far as they are obeyed.
 * @param {string[]} orders
 */
async function order(...orders) {
  for (const words of orders) {
    const { answer } = await command(`@${words}`);
    say('person-answer', isOk(answer) ? `Done: ${words}` : explain(answer), isOk(answer) ? 'muted' : 'warning');
    if (!isOk(answer)) {
      return;
    }
  }
}

/** @param {any} state */
function showPerson({ status }) {
  byId('person').hidden = !status.person_hand;
  say('hand', status.person_hand === 'off' ? 'hands off' : `${status.person_hand} it`, 'muted');
  runSwitch.checked = status.person_switch === 'on';
}

/**
 * @param {string} id of a menu that acts at once
 * @param {string[][]} choices each an order and its label
 */
function offerOrders(id, choices) {
  const menu = /** @type {HTMLSelectElement} */ (byId(id));
  choices.forEach(([words, label]) => append(menu, 'option', label).setAttribute('value', words));
  menu.onchange = () => {
    order(menu.value);
    menu.value = '';
    menu.blur(); // or the arrow keys would choose again, and not drive
  };
}

offerOrders('poses', POSES);
offerOrders('wheels', []);
offerOrders('faults', FAULTS);
runSwitch.onchange = () => order(runSwitch.checked ? 'switch on' : 'switch off');
for (const button of byId('person').querySelectorAll('[data-order]')) {
  button.addEventListener('click', () => order(button.getAttribute('data-order') || ''));
}
// A push that is sure to fell a strong robot would overrun its gyros.
byId('knock-over').onclick = () => order('hold 0.5,0').then(() => setTimeout(order, HAND_MOVE_MS, 'release'));
