/* The constants of the axis controller, the position loop and the steering.
 *
 * A name ends in its unit. One without a unit is a plain number, and X_OF_Y is X as a share of Y.
 */
#ifndef UNICYCLE_CONTROL_TUNING_H
#define UNICYCLE_CONTROL_TUNING_H

/* Takes encoder steps and vibration out of a signal, and is short against the loops that use it. */
#define SIGNAL_SMOOTHING_S 0.04f

/* What works on such signals runs only once a stride, which is at least this long.
 * It is no multiple of a usual period, so rounding does not decide the count of ticks. */
#define STRIDE_S 0.0175f

/* ---- One axis ---- */

/* Making up for more friction than there is would set the robot rocking, and with a coarse encoder
 * the fit may overrate it by a fifth. */
#define FRICTION_SHARE 0.8f
/* A wheel is slow within a few counts a tick. With a coarse encoder or a short tick, a count is
 * taken to be no more than this. */
#define SLOW_OF_NO_LOAD 0.025f
/* Of the stall torque. A coasting motor has none left at its no-load speed, and this divides. */
#define MIN_COASTING_TORQUE 0.01f
/* Each of two poles. At 20 Hz they are well above any balancing, and below a usable frame's modes.
 */
#define ROLL_OFF_S 0.008f
/* On a quicker axis they are this share of its response time, or it would be slow to feel a kerb.
 */
#define ROLL_OFF_OF_RESPONSE 0.6f
/* Backing off all the way doubles that, and takes this share off the gain. An LQR bears up to half.
 */
#define BACK_OFF_SHARE 0.4f

/* ---- The balance point ---- */

/* It is the mean over half the time since arming, but over no less and no more than these. The
 * least is shorter than a fall, and the most follows a drifting gyro and ignores a push. */
#define FIRST_TRIM_S 0.15f
#define LAST_TRIM_S 3.0f
/* Nor is it so quick that one count of a coarse encoder moves it by more than this. */
#define TRIM_PER_COUNT_RAD 0.006f
/* The momentum is divided by this. Less is a pendulum of over a metre, and so a misfit. */
#define MIN_TOPPLING_PER_S2 10.0f
/* Far more than the errors of a mounting and of an accelerometer. */
#define MAX_BALANCE_RAD 0.15f

/* ---- The oscillation detector ---- */

/* Shaking is torque that the smoothing takes out, and that is for most of the time larger than the
 * probe plus this share of the stall torque. Noise and friction ask for less. */
#define OSCILLATION_TORQUE 0.08f
/* Longer than the answer to a push. */
#define SUSTAINED_S 0.3f

/* ---- The position loop ---- */

/* Well below the balancing loop's, so that the lean follows its reference. */
#define BANDWIDTH_PER_S 1.6f
/* Nearly critical, so that the robot hardly overshoots its place. */
#define DAMPING 0.9f
/* The ramp gets no further from the robot, so nothing winds up. */
#define MAX_LAG_M 0.15f
/* The lean that the loop may ask for leaves the rest of the angle and of the duty for balancing. */
#define LEAN_OF_SAFETY_ANGLE 0.4f
#define LEAN_OF_USABLE_DUTY 0.6f

/* The ramp leaves half of the lean for corrections. */
#define RAMP_SHARE 0.5f
/* A strong robot sets off gently too. */
#define MAX_RAMP_MPS2 0.3f
/* The ramp's speed for each metre that is left, and how fast it takes that speed up. A ratio of
 * four damps the pair critically. */
#define RAMP_APPROACH_PER_S 1.5f
#define RAMP_RESPONSE_PER_S (4.0f * RAMP_APPROACH_PER_S)

/* A motor's torque falls with its speed, and balancing needs some. */
#define SPEED_OF_NO_LOAD 0.65f
/* A leaning wheel rolls in a circle. At the critical speed sqrt(g r) the circle holds the lean up,
 * and the reaction wheel can no longer be slowed. A turn leans further, so it keeps further off. */
#define SPEED_OF_CRITICAL 0.9f
#define TURNING_SPEED_OF_CRITICAL 0.75f

/* The ramp only approaches its goal, so a journey ends once it is this near and this slow. */
#define ARRIVED_M 0.01f
#define STOPPED_MPS 0.01f

/* This much trim moves a free robot by 2 cm or more. One that has made no headway for a while, and
 * then takes that much without headway or rebound, leans against something. */
#define VAIN_TRIM_RAD 0.02f
#define SETTLED_S 1.0f
/* One that is this far behind needs no trim to show it. */
#define BLOCKED_LAG_M (0.8f * MAX_LAG_M)
#define STALLED_S 0.25f
#define HEADWAY_M 0.01f
#define REBOUND_M 0.03f

/* For a policy without dynamics. These ratios vary little with a robot's size. */
#define USUAL_MPS2_PER_LEAN 4.0f
#define USUAL_HEIGHT_OF_RADIUS 2.0f
/* A fit that underrates the effect of leaning would make the position loop ring. */
#define MIN_MPS2_PER_LEAN 2.5f

/* The policy and the tuning seldom change, so the handling is worked out only this often. */
#define HANDLING_TICKS 16U

/* ---- Steering ---- */

/* The rocking's frequency is a multiple of the rate at which the robot would topple sideways. The
 * torque about the vertical goes with its square, but a weak motor does better at the lower one. */
#define LEAST_FREQUENCY_OF_TOPPLING 2.4f
#define MOST_FREQUENCY_OF_TOPPLING 3.6f
/* Bounds, so that a poor fit of that rate cannot make it absurd. */
#define MIN_FREQUENCY_RADPS 8.0f
#define MAX_FREQUENCY_RADPS 30.0f
/* A stroke needs ten ticks to look like a sinusoid. */
#define MAX_PHASE_STEP_RAD 0.3f
/* For a policy without dynamics. */
#define USUAL_FREQUENCY_RADPS 14.0f

/* The amplitude is the least that these allow, which leaves angle and duty for balancing. */
#define MAX_AMPLITUDE_RAD 0.11f
#define AMPLITUDE_OF_SAFETY_ANGLE 0.36f
#define AMPLITUDE_OF_USABLE_DUTY 0.85f
/* A lean beyond this stops the rocking for the rest of the stroke, well before it is a fall. */
#define STRAIN_OF_SAFETY_ANGLE 0.6f
/* A new amplitude comes in over part of a stroke, so that the reference never jumps. */
#define AMPLITUDE_SMOOTHING_S 0.04f
/* Rocking that is smaller than this can be switched off without a jolt. */
#define QUIET_RAD 0.003f
/* Each stroke multiplies the amplitude by one of these: by the smaller after a strain. */
#define GROWTH_FACTOR 1.15f
#define SHRINK_FACTOR 0.87f
#define LEAST_SCALE 0.1f

/* The yaw loop asks for a rate in proportion to the heading's error, within these limits. */
#define APPROACH_PER_S 2.7f
#define TOP_YAW_RATE_RADPS 1.5f
#define YAW_SLEW_RADPS2 12.0f
/* A PI law turns the rate's error into an effort of -1 to 1. The integral meets the friction. */
#define EFFORT_PER_RADPS 0.3f
#define EFFORT_PER_RAD 2.4f
/* An effort that changes sides multiplies the integral's gain by the factor; while driving, only
 * if it jumps by this much. It recovers while the robot makes less than the share of the wanted
 * rate. */
#define HUNTING_EFFORT 0.2f
#define HUNTING_FACTOR 0.4f
#define SLUGGISH_SHARE 0.3f
/* The goal of a yaw rate gets no further from the robot, so nothing winds up. */
#define MAX_YAW_LAG_RAD 0.7f
/* A robot that is nearly so far behind cannot follow the curve, and keeps its speed instead. */
#define LOST_PATH_RAD (0.9f * MAX_YAW_LAG_RAD)
/* When that rate ends, a lag is still made up if it is below this. */
#define KEPT_LAG_RAD 0.2f
/* The yaw wobbles, so a turn is over only after some strokes in a row this near to its goal. */
#define ARRIVED_RAD 0.01f
#define RESTING_STROKES 5
/* The robot turns on for about this long after the rocking stops, and longer if it has hunted. */
#define COASTING_S 0.08f

/* The lean for each m/s2 of a curve: 1 / g, and a fifth more for the spinning wheel. */
#define BANK_S2_PER_M 0.12f
#define BANK_SMOOTHING_S 0.08f
/* The bank is that of the wanted yaw rate, but for no more than this beyond the present one. A
 * robot that cannot follow would only wind its flywheel up. */
#define BANK_LEAD_RADPS 0.3f
/* A steeper bank would pass for an error of the balance point. */
#define TRIMMED_BANK_RAD 0.005f

/* A robot that drives starts to steer once it is this far off its heading. */
#define VEERED_RAD 0.03f
/* It stops again if it needs less effort than this. */
#define IDLE_EFFORT 0.02f
/* A slower robot veers less, so a journey gives up speed while the effort is above this. */
#define EASY_EFFORT 0.7f
#define HOLDING_BACK_PER_S 2.0f
#define MOST_HELD_BACK 0.8f
/* If even then it veers this far, the heading is given up. */
#define LOST_HEADING_RAD 0.3f

/* A smaller gain of heading may be the wobble, and is no progress. */
#define PROGRESS_RAD 0.01f
/* A phase that gains this much in one stroke works. */
#define PROVING_RAD 0.05f
/* A phase has failed if it loses this much ground, or gains none in so many strokes at full effort.
 */
#define SETBACK_RAD 0.5f
#define PATIENCE_STROKES 16.0f
/* A weaker stroke counts as this much, so that patience always runs out. */
#define LEAST_COUNTED_EFFORT 0.2f
/* A turn that sticks within two degrees of its goal is not reported as a failure. */
#define NEAR_ENOUGH_RAD 0.035f

/* ---- The hold detector ---- */

#define HAND_RATE_RADPS 0.1f /* a steady hand is slower than this */
#define HELD_S 0.5f          /* long enough to let go after pressing the button */
#define SATURATED_S 2.0f     /* no free robot stays up for this long with a motor at its limit */

#endif
