// Builds elements. Text only ever goes in as text, so no name from a file can become markup.
'use strict';
/* exported byId, append, appendFigure, themeColour */

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {HTMLElement} parent
 * @param {string} tag
 */
function append(parent, tag, text = '', className = '') {
  const child = document.createElement(tag);
  child.textContent = text;
  child.className = className;
  return parent.appendChild(child);
}

/**
 * Adds a labelled value to a description list.
 * @param {HTMLElement} list
 * @param {string} label
 * @param {string} value
 */
function appendFigure(list, label, value, className = '') {
  const card = append(list, 'div', '', 'card');
  append(card, 'dt', label);
  append(card, 'dd', value, className);
}

/** @param {string} name of a variable in style.css */
function themeColour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
