// Draws the robot in 3-D with three.js: x forward, y left, z up, and one unit to the axle.
'use strict';
/* global THREE, append, themeColour */
/* exported createPose */

/**
 * @typedef {object} Pose
 * @property {number | null} [roll_rad]
 * @property {number | null} [pitch_rad]
 * @property {number | null} [yaw_rad]
 * @property {number | null} [reaction_angle_rad]
 * @property {number | null} [rolling_angle_rad]
 * @property {number} [lift] off the floor
 * @property {number[]} [place] x and y on the floor, which moves under the robot
 * @property {'reaction' | 'rolling'} [arrow] the wheel whose forward turn is shown
 */

const REACTION_WHEEL_HEIGHT = 2.5; // above the axle
const FLOOR_SQUARE = 1.5;
const FRONT_COLOUR = '#2a9d78';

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

/** Round a wheel, the way of a positive turn. */
function turningArrow() {
  const radius = 1.25;
  return new THREE.Group().add(
    solid(new THREE.TorusGeometry(radius, 0.06, 8, 24, 0.8 * Math.PI).rotateX(Math.PI / 2), '#d6527c'),
    solid(new THREE.ConeGeometry(0.2, 0.5, 12).rotateX(-Math.PI / 2).translate(radius, 0, -0.2), '#d6527c'));
}

/** Its origin is the axle. */
function robotModel() {
  const rolling = spokedWheel(1, '#2b6fdb');
  const reaction = spokedWheel(0.9, '#e8833a');
  const arrows = { reaction: turningArrow(), rolling: turningArrow() };
  arrows.rolling.position.y = -0.45;
  const reactionMount = new THREE.Group().add(reaction, arrows.reaction);
  reactionMount.position.set(0.3, 0, REACTION_WHEEL_HEIGHT);
  reactionMount.rotation.z = -Math.PI / 2;

  const frame = '#8d97a8';
  const chassis = new THREE.Group().add(
    rolling,
    reactionMount,
    arrows.rolling,
    solid(new THREE.ConeGeometry(0.2, 0.6, 12).rotateZ(-Math.PI / 2).translate(0.75, 0, 0), FRONT_COLOUR, 1.3),
    solid(new THREE.BoxGeometry(0.22, 0.06, 1.3).translate(0, 0.22, 0), frame, 0.55),
    solid(new THREE.BoxGeometry(0.22, 0.06, 1.3).translate(0, -0.22, 0), frame, 0.55),
    solid(new THREE.BoxGeometry(0.9, 0.7, 0.3), frame, 1.3),
    solid(new THREE.BoxGeometry(0.22, 0.3, 1.2), frame, 2.05));
  chassis.rotation.order = 'ZYX';
  return { chassis, rolling, reaction, arrows };
}

/** @param {any} robot */
function sceneAround(robot) {
  const sun = new THREE.DirectionalLight('#ffffff', 0.6);
  sun.position.set(3, -2, 5);
  const floor = new THREE.GridHelper(10 * FLOOR_SQUARE, 10, themeColour('muted'), themeColour('muted'));
  floor.rotation.x = Math.PI / 2;
  Object.assign(floor.material, { transparent: true, opacity: 0.5 });
  const scene = new THREE.Scene().add(robot, floor, sun, new THREE.AmbientLight('#ffffff', 0.6));
  scene.fog = new THREE.Fog(themeColour('card'), 11, 18);
  return { scene, floor };
}

/**
 * @param {ReturnType<robotModel>} model
 * @param {Pose} pose
 */
function arrange({ chassis, rolling, reaction, arrows }, pose) {
  const [roll, pitch, yaw] = [pose.roll_rad || 0, pose.pitch_rad || 0, pose.yaw_rad || 0];
  chassis.rotation.set(roll, pitch, yaw);
  reaction.rotation.y = pose.reaction_angle_rad || 0;
  rolling.rotation.y = pose.rolling_angle_rad || 0;
  Object.entries(arrows).forEach(([wheel, arrow]) => { arrow.visible = wheel === pose.arrow; });

  // Near upright it rolls about the ground contact. Far from it, it lies in the middle of the picture.
  const standing = new THREE.Vector3(0, 0, 1).applyEuler(new THREE.Euler(roll, 0, yaw, 'ZYX'));
  const hub = new THREE.Vector3(0, 0, REACTION_WHEEL_HEIGHT).applyEuler(chassis.rotation);
  const lying = new THREE.Vector3(-hub.x / 2, -hub.y / 2, 1 - Math.min(hub.z, 0));
  const tilt = Math.acos(Math.cos(roll) * Math.cos(pitch));
  chassis.position.lerpVectors(standing, lying, THREE.Math.smoothstep(tilt, 0.5, 1.3));
  chassis.position.z += pose.lift || 0;
}

/**
 * Returns the function that draws a pose. Without WebGL, a message stands in for the picture.
 * @param {HTMLElement} parent
 * @returns {(pose: Pose) => void}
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
  const { scene, floor } = sceneAround(model.chassis);
  const camera = new THREE.PerspectiveCamera(30);
  camera.up.set(0, 0, 1);
  camera.position.set(7, -8, 4.6);
  camera.lookAt(0, 0, 2.15);

  let drawn = '';
  return (pose) => {
    const [width, height] = [parent.clientWidth, parent.clientHeight];
    const look = JSON.stringify([width, height, pose], (_, value) => (
      typeof value === 'number' ? Math.round(value * 200) : value));
    if (look === drawn || width === 0) { // without a graphics processor, drawing is most of the page's work
      return;
    }
    drawn = look;
    arrange(model, pose);
    const [x, y] = pose.place || [0, 0];
    floor.position.set(-x % FLOOR_SQUARE, -y % FLOOR_SQUARE, 0);
    if (canvas.dataset.size !== `${width} ${height}`) {
      canvas.dataset.size = `${width} ${height}`;
      camera.aspect = width / height;
      camera.zoom = Math.min(camera.aspect, 1);
      camera.updateProjectionMatrix();
      renderer.setSize(width, height, false);
    }
    renderer.render(scene, camera);
  };
}
