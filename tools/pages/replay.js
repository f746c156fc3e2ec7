// Replays a report's log in 3-D, with a time slider and a cursor on each plot.
'use strict';
/* global DEGREES_PER_RAD, append, byId, createPose, say */
/* exported createReplay */

/**
 * The first of the columns that the log has, with each hole filled by the value before it.
 * @param {Record<string, (number | null)[]>} columns
 * @param {string[]} names
 */
function filledColumn(columns, ...names) {
  let last = 0;
  const values = names.map((name) => columns[name]).find(Boolean) || columns.time_s.map(() => 0);
  return values.map((value) => (last = value === null ? last : value));
}

/**
 * The running integral, by trapezoids.
 * @param {number[]} rates
 * @param {number[]} over
 */
function integral(rates, over) {
  let sum = 0;
  return rates.map((rate, i) => (sum += i > 0 ? (over[i] - over[i - 1]) * (rate + rates[i - 1]) / 2 : 0));
}

/**
 * A simulator's truth is preferred to the estimate. The place is in wheel radii, as the 3-D view is.
 * @param {Record<string, (number | null)[]>} columns
 */
function motionOf(columns) {
  const time = filledColumn(columns, 'time_s');
  const [roll, pitch, yaw] = ['roll', 'pitch', 'yaw'].map((name) => (
    filledColumn(columns, `true_${name}_rad`, `${name}_rad`)));
  const [reaction, rolling] = ['reaction', 'rolling'].map((name) => (
    integral(filledColumn(columns, `${name}_speed_radps`), time)));
  const rolled = rolling.map((angle, i) => angle + (columns.rolling_speed_radps ? pitch[i] : 0));
  const [x, y] = [Math.cos, Math.sin].map((part) => integral(yaw.map(part), rolled));
  return { time, roll, pitch, yaw, reaction, rolling, x, y };
}

/**
 * @param {ReturnType<motionOf>} motion
 * @param {number} seconds
 */
function poseAt({ time, ...motion }, seconds) {
  const later = time.findIndex((each) => each > seconds);
  const [from, to] = later < 0 ? [time.length - 1, time.length - 1] : [Math.max(later - 1, 0), later];
  const share = from === to ? 0 : (seconds - time[from]) / (time[to] - time[from]);
  const at = (/** @type {number[]} */ values) => values[from] + share * (values[to] - values[from]);
  return {
    roll_rad: at(motion.roll),
    pitch_rad: at(motion.pitch),
    yaw_rad: at(motion.yaw),
    reaction_angle_rad: at(motion.reaction),
    rolling_angle_rad: at(motion.rolling),
    place: [at(motion.x), at(motion.y)],
  };
}

/**
 * Has the play button move the slider on with the clock.
 * @param {HTMLInputElement} slider
 * @param {(seconds: number) => void} seek
 */
function offerPlaying(slider, seek) {
  const pace = /** @type {HTMLSelectElement} */ (byId('pace'));
  let frame = 0;
  const pause = () => {
    cancelAnimationFrame(frame);
    frame = 0;
    say('play', 'Play', 'primary');
  };
  const playFrom = (/** @type {number} */ thenMs) => {
    frame = requestAnimationFrame((nowMs) => {
      const seconds = slider.valueAsNumber + Number(pace.value) * Math.max(nowMs - thenMs, 0) / 1000;
      seek(seconds);
      (seconds < Number(slider.max) ? playFrom : pause)(nowMs);
    });
  };
  byId('play').onclick = () => {
    if (frame !== 0) {
      pause();
      return;
    }
    seek(Number(slider.valueAsNumber < Number(slider.max) ? slider.value : slider.min));
    say('play', 'Pause', 'primary');
    playFrom(performance.now());
  };
}

/**
 * Returns the function that goes to a time, or without one draws the cursors again.
 * @param {Record<string, (number | null)[]>} columns
 * @param {Plot[]} plots
 * @returns {(seconds?: number) => void}
 */
function createReplay(columns, plots) {
  if (!['roll_rad', 'pitch_rad', 'true_roll_rad'].some((name) => name in columns)) {
    return () => {};
  }
  byId('replay').hidden = false;
  const motion = motionOf(columns);
  const drawPose = createPose(byId('pose'));
  const slider = /** @type {HTMLInputElement} */ (byId('time'));
  Object.assign(slider, { min: motion.time[0], max: motion.time[motion.time.length - 1] });
  const cursors = plots.map(({ chart }) => append(chart.canvas.parentElement, 'div', '', 'cursor'));

  const seek = (seconds = slider.valueAsNumber) => {
    slider.value = String(seconds);
    const now = slider.valueAsNumber;
    const pose = poseAt(motion, now);
    const degrees = (/** @type {number} */ rad) => `${(rad * DEGREES_PER_RAD).toFixed(1)}°`;
    drawPose(pose);
    say('moment', `${now.toFixed(2)} s: roll ${degrees(pose.roll_rad)}, pitch ${degrees(pose.pitch_rad)}, ` +
      `yaw ${degrees(pose.yaw_rad)}`, 'muted');
    plots.forEach(({ chart: { scales: { x } } }, i) => {
      cursors[i].hidden = now < x.min || now > x.max;
      cursors[i].style.left = `${x.getPixelForValue(now)}px`;
    });
  };
  slider.oninput = () => seek();
  new ResizeObserver(() => requestAnimationFrame(() => seek())).observe(byId('plots'));
  offerPlaying(slider, seek);
  seek(motion.time[0]);
  return seek;
}
