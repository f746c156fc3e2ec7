// A box for typing to the robot's console.
'use strict';
/* global append, byId, command, isOk, markUnsaved, stopRobot */

const MAX_TRANSCRIPT_LINES = 500;

const typed = /** @type {HTMLInputElement} */ (byId('line'));
/** @type {string[]} */
const typedBefore = [];
let recalled = 0;

/**
 * @param {string} tag
 * @param {string} text
 */
function addToTranscript(tag, text, className = '') {
  const transcript = byId('transcript');
  append(transcript, tag, text, className);
  [...transcript.children].slice(0, -MAX_TRANSCRIPT_LINES).forEach((line) => line.remove());
  transcript.scrollTop = transcript.scrollHeight;
}

byId('prompt').onsubmit = async (event) => {
  event.preventDefault();
  const line = typed.value.trim();
  typed.value = '';
  if (line === '') {
    return;
  }
  recalled = typedBefore.push(line);
  addToTranscript('strong', `> ${line}`);
  if (line.toLowerCase() === 'stop') { // which must not wait its turn
    addToTranscript('p', await stopRobot());
    return;
  }
  const { lines, answer } = await command(line);
  lines.forEach((each) => addToTranscript('p', each));
  addToTranscript('p', answer || 'It goes on under Set up.', !answer || isOk(answer) ? 'good' : 'danger');
  if (isOk(answer) && /^(set|forget)\b/i.test(line)) {
    markUnsaved();
  }
};

typed.onkeydown = (/** @type {KeyboardEvent} */ event) => {
  if (event.key === 'ArrowUp' || event.key === 'ArrowDown') {
    event.preventDefault();
    recalled = Math.min(Math.max(recalled + (event.key === 'ArrowUp' ? -1 : 1), 0), typedBefore.length);
    typed.value = typedBefore[recalled] || '';
  }
};
