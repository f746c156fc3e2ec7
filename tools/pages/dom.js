// Builds elements. Text only ever goes in as text, so no name from a file can become markup.
'use strict';
/* exported byId, append, appendFigure, appendShape, redraw, say, sayIn, themeColour */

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

/**
 * @param {Element} parent
 * @param {string} tag of SVG
 * @param {Record<string, string | number>} attributes
 */
function appendShape(parent, tag, attributes) {
  const shape = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => shape.setAttribute(name, String(value)));
  return parent.appendChild(shape);
}

/**
 * @param {HTMLElement} element
 * @param {string} text
 * @param {string} className
 */
function sayIn(element, text, className) {
  if (element.textContent !== text) { // or a screen reader would repeat it
    element.textContent = text;
  }
  element.className = className;
}

/**
 * @param {string} id
 * @param {string} text
 * @param {string} className
 */
function say(id, text, className) {
  sayIn(byId(id), text, className);
}

/**
 * Empties an element and fills it again, unless it already shows that content.
 * @template Content
 * @param {HTMLElement} element
 * @param {Content} content
 * @param {(element: HTMLElement, content: Content) => void} fill
 */
function redraw(element, content, fill) {
  const shown = JSON.stringify(content);
  if (element.dataset.shown !== shown) {
    element.dataset.shown = shown;
    element.replaceChildren();
    fill(element, content);
  }
}

/** @param {string} name of a variable in style.css */
function themeColour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
