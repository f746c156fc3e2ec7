// Talks to the monitor, and through it to the robot's console.
'use strict';
/* exported ask, command, isOk, explain */

/**
 * @typedef {object} Reply
 * @property {string[]} lines without their '# '
 * @property {string} answer the last line; empty until it has come
 * @property {number} [number] by which the monitor knows it
 * @property {string} [command]
 */

const PATIENCE_MS = 3000;

/** @type {Promise<unknown>} */
let lastCommand = Promise.resolve();

/**
 * @param {string} path
 * @param {string} method
 */
async function ask(path, method) {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), PATIENCE_MS);
  const response = await fetch(path, { method, signal: abort.signal }).finally(() => clearTimeout(timer));
  return response.json();
}

/**
 * @param {string} line
 * @returns {Promise<Reply>}
 */
async function exchange(line) {
  try {
    let reply = await ask(`/command?line=${encodeURIComponent(line)}`, 'POST');
    while (reply.answer === '' && !reply.lines.some((/** @type {string} */ each) => each.startsWith('step '))) {
      reply = await ask(`/reply?number=${reply.number}`, 'GET');
    }
    return reply;
  } catch (error) {
    return { lines: [], answer: 'error: the monitor does not answer' };
  }
}

/**
 * Sends a line in its turn. The reply comes when it is whole, or when a procedure has begun.
 * @param {string} line
 */
function command(line) {
  const reply = lastCommand.then(() => exchange(line));
  lastCommand = reply;
  return reply;
}

/** @param {string} answer */
function isOk(answer) {
  return answer.startsWith('ok');
}

/**
 * An error of the console's as a sentence.
 * @param {string} answer
 */
function explain(answer) {
  const cause = answer.replace(/^error: /, '');
  return `${cause.split(' ')[0].includes('_') ? cause : cause.charAt(0).toUpperCase() + cause.slice(1)}.`;
}
