// Draws the robot in 3-D with three.js: x forward, y left, z up, and one unit to the axle.
'use strict';
/* global THREE, append, themeColour */
/* exported createPose */

const REACTION_WHEEL_HEIGHT = 2.5; // above the axle

/**
 * @param {any} geometry
 * @param {string} colour
 */
function solid(geometry, colour, height = 0) {
  const mesh = new THREE.Mesh(geometry, new THREE.MeshLambertMaterial({ color: colour }));
  mesh.position.z = height;
  return mesh;
}

/**
 * A spoked wheel that turns about its own y.
 * @param {number} radius
 * @param {string} colour
 */
function spokedWheel(radius, colour) {
  const rim = 0.11;
  const wheel = new THREE.Group();
  wheel.add(solid(new THREE.TorusGeometry(radius - rim, rim, 12, 48).rotateX(Math.PI / 2), colour));
  for (const turn of [0, 1, 2]) {
    const spoke = new THREE.BoxGeometry(2 * (radius - rim), 0.06, 0.08).rotateY(turn * Math.PI / 3);
    wheel.add(solid(spoke, colour));
  }
  return wheel;
}

/** Nested as the z-y-x angles are: roll is about the ground contact, and pitch about the axle. */
function robotModel() {
  const rolling = spokedWheel(1, '#2b6fdb');
  const reaction = spokedWheel(0.9, '#e8833a');
  const reactionMount = new THREE.Group().add(reaction);
  reactionMount.position.set(0.3, 0, REACTION_WHEEL_HEIGHT);
  reactionMount.rotation.z = -Math.PI / 2;

  const frame = '#8d97a8';
  const chassis = new THREE.Group().add(
    rolling,
    reactionMount,
    solid(new THREE.BoxGeometry(0.22, 0.06, 1.3).translate(0, 0.22, 0), frame, 0.55),
    solid(new THREE.BoxGeometry(0.22, 0.06, 1.3).translate(0, -0.22, 0), frame, 0.55),
    solid(new THREE.BoxGeometry(0.9, 0.7, 0.3), frame, 1.3),
    solid(new THREE.BoxGeometry(0.22, 0.3, 1.2), frame, 2.05));
  chassis.position.z = 1;
  const whole = new THREE.Group().add(chassis);
  whole.rotation.order = 'ZYX';
  return { whole, chassis, rolling, reaction };
}

/** @param {any} robot */
function sceneAround(robot) {
  const sun = new THREE.DirectionalLight('#ffffff', 0.6);
  sun.position.set(3, -2, 5);
  const floor = new THREE.GridHelper(10, 10, themeColour('muted'), themeColour('line'));
  floor.rotation.x = Math.PI / 2;
  return new THREE.Scene().add(robot, floor, sun, new THREE.AmbientLight('#ffffff', 0.6));
}

/**
 * Returns the function that draws a pose. Without WebGL, a message stands in for the picture.
 * @param {HTMLElement} parent
 * @returns {(pose: Record<string, number | null>) => void}
 */
function createPose(parent) {
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('webgl', { antialias: true, preserveDrawingBuffer: true });
  if (!context) {
    append(parent, 'p', 'The 3-D view needs WebGL, which this browser does not offer.', 'muted');
    return () => {};
  }
  parent.appendChild(canvas);
  const renderer = new THREE.WebGLRenderer({ canvas, context, alpha: true });
  renderer.setPixelRatio(window.devicePixelRatio);
  const model = robotModel();
  const scene = sceneAround(model.whole);
  const camera = new THREE.PerspectiveCamera(30);
  camera.up.set(0, 0, 1);
  camera.position.set(7.5, -6.5, 4.2);
  camera.lookAt(0, 0, 2);

  return (pose) => {
    model.whole.rotation.z = pose.yaw_rad || 0;
    model.whole.rotation.x = pose.roll_rad || 0;
    model.chassis.rotation.y = pose.pitch_rad || 0;
    model.reaction.rotation.y = pose.reaction_angle_rad || 0;
    model.rolling.rotation.y = pose.rolling_angle_rad || 0;
    camera.aspect = parent.clientWidth / parent.clientHeight;
    camera.updateProjectionMatrix();
    renderer.setSize(parent.clientWidth, parent.clientHeight, false);
    renderer.render(scene, camera);
  };
}
