// Traces the robot's odometry from above. Up is the way that it faced when it was armed.
'use strict';
/* global DEGREES_PER_RAD, byId, say */
/* exported showMap */

const MAX_PLACES = 4000;
const LEAST_STEP_M = 0.01;
const LEAST_SPAN_M = 1.2;

/** @type {{x: number, y: number, distance: number, yaw: number}[]} */
let places = [];
let armingYawRad = NaN;
let disarmedAtMs = -Infinity;

/**
 * A page that came too late for the arming tells the heading from the way that the robot moves.
 * @param {typeof places[0]} from
 * @param {typeof places[0]} to
 */
function inferArmingYaw(from, to) {
  const forwards = Math.sign(to.distance - from.distance);
  return (from.yaw + to.yaw) / 2 - Math.atan2(forwards * (to.y - from.y), forwards * (to.x - from.x));
}

/** @param {any} state */
function trace({ status, isArmed, isKnown, inProcedure, reply_age_s: ageS }) {
  const [x, y] = (status.position_m || '').split(' ').map(Number);
  const here = { x, y, distance: Number(status.distance_m), yaw: Number(status.yaw_rad) };
  if (isKnown && (!isArmed || inProcedure)) {
    disarmedAtMs = performance.now();
  }
  // Until a whole status has come since the arming, the odometry is still the last episode's.
  if (!isArmed || !Object.values(here).every(Number.isFinite) || performance.now() - 1000 * ageS < disarmedAtMs) {
    return null;
  }
  if (disarmedAtMs > 0) {
    [places, armingYawRad, disarmedAtMs] = [[], here.yaw, -Infinity];
  }
  const last = places[places.length - 1];
  if (!last || Math.hypot(x - last.x, y - last.y) >= LEAST_STEP_M) {
    armingYawRad = last && Number.isNaN(armingYawRad) ? inferArmingYaw(last, here) : armingYawRad;
    places = [...places.slice(1 - MAX_PLACES), here];
  }
  return here;
}

/**
 * @param {string} id
 * @param {string} name
 * @param {string | number} value
 */
function setShape(id, name, value) {
  if (byId(id).getAttribute(name) !== String(value)) {
    byId(id).setAttribute(name, String(value));
  }
}

/** @param {any} state */
function showMap(state) {
  const here = trace(state) || places[places.length - 1] || { x: 0, y: 0, distance: 0, yaw: 0 };
  const points = [...places, here].map(({ x, y }) => [-y, -x]);
  const ranges = [0, 1].map((i) => [Math.min, Math.max].map((pick) => pick(0, ...points.map((point) => point[i]))));
  const span = Math.max(LEAST_SPAN_M, ...ranges.map(([low, high]) => 1.25 * (high - low)));
  const [left, top] = ranges.map(([low, high]) => Math.round(20 * (low + high - span) / 2) / 20);
  const square = 2 ** Math.ceil(Math.log2(span / 8));
  const lines = [...Array(10).keys()].map((i) => {
    const [across, down] = [left, top].map((edge) => (Math.floor(edge / square) + i) * square);
    return `M${across} ${top}v${span}M${left} ${down}h${span}`;
  });
  const headingDeg = (here.yaw - armingYawRad) * DEGREES_PER_RAD || 0;
  setShape('map', 'viewBox', `${left} ${top} ${span} ${span}`);
  setShape('map-grid', 'd', lines.join(''));
  setShape('map-path', 'points', points.join(' '));
  setShape('map-start', 'r', span / 70);
  setShape('map-robot', 'd', Number.isNaN(armingYawRad) ? 'M0-1A1 1 0 1 0 .01-1z' : 'M0-2L1.3 1.4 0 .7-1.3 1.4z');
  setShape('map-robot', 'transform', `translate(${-here.y} ${-here.x}) rotate(${-headingDeg}) scale(${span / 45})`);
  say('place', `${here.distance.toFixed(2)} m, squares of ${square} m`, 'caption');
}
