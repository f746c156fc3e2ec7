/* The constants of the estimate and of the checks on the sensors.
 *
 * A name ends in its unit. One without a unit is a plain number. */
#ifndef UNICYCLE_SENSING_TUNING_H
#define UNICYCLE_SENSING_TUNING_H

#include "../math/scalar.h"

/* ---- The tilt filter, as fields of unicycle_tilt_config ---- */

/* With the robot's own acceleration removed, the accelerometers can be believed much sooner than
 * on a hand-held sensor. Quiet balancing must not pass for rest. */
#define BALANCING_FILTER .time_constant_s = 0.45f, .damping = 0.7f, .bias_gain = 0.3f
/* A robot that is carried feels accelerations that nothing here knows. Learn no bias from them,
 * and forget them soon. */
#define HANDLED_FILTER .time_constant_s = 0.2f, .damping = 0.7f
/* A known tilt counts as a sample of this length: over the filters' time constants, so that they
 * are settled, and under the second that they take for a gap. */
#define SETTLING_S 0.9f

/* ---- The IMUs' health ---- */

/* The last IMU's loss is noticed within this time, which leaves a margin to the 50 ms in which the
 * motors must be off. At 200 Hz a 54 Hz module may still lose one sample. */
#define NOTICE_LOSS_S 0.043f
/* A little over the period of the slowest usable rate, 50 Hz. */
#define OVERDUE_S 0.022f
/* Beyond the range of any module. */
#define MAX_ACCEL_MPS2 600.0f
#define MAX_GYRO_RADPS 130.0f
/* More than a robot's rate changes between samples, and less than the smallest gyro range,
 * +-250 deg/s, jumps when it wraps. */
#define MAX_GYRO_JUMP_RADPS 7.0f

/* ---- Acceleration compensation, slip and impacts ---- */

/* Over a shorter or a longer tick, a difference of velocities means nothing. */
#define MIN_TICK_S 1e-5f
#define MAX_TICK_S 0.03f
/* The mismatch of speeds and the peak acceleration fade with this time constant, so that a small
 * error of the tilt cannot add up to a slip. */
#define FADE_S 0.1f
/* A mismatch that a tilt error of three degrees would leave. */
#define TILT_TOLERANCE_MPS 0.05f
/* A tick's speed may be wrong by one count of the encoder. This adds a margin. */
#define ENCODER_TOLERANCE_COUNTS 1.5f
/* The IMU may lag the encoder by this much: its latency and the age of its sample. */
#define MAX_LAG_S 0.025f
/* After a slip or an impact, the mismatch needs this long to fade. */
#define DISTRUST_S 0.3f
/* Any longer, and the mismatch may well be the tilt's own error. */
#define MAX_COAST_S 1.5f
/* More than the tyre's grip can do to the robot. */
#define IMPACT_MPS2 (3.0f * UNICYCLE_GRAVITY_MPS2)

/* ---- Stillness ---- */

/* A still second is cut into blocks. Each is just under an eighth, so that rounding adds no tick.
 */
#define STILL_BLOCKS 8
#define STILL_BLOCK_S 0.124f
/* What a steady hand does to a block's mean. */
#define STEADY_HAND_RADPS 0.02f
#define STEADY_HAND_MPS2 0.1f
/* In root-mean-square lengths of the noise. The mean of several IMUs on their own clocks looks
 * smoother from sample to sample than it is, which this allows for. */
#define NOISE_ALLOWANCE 3.0f
/* More than any gyro's offset: a steady turn. */
#define MAX_OFFSET_RADPS 0.6f

/* ---- The gyros' bias ---- */

/* The bias about the vertical is the mean of up to this many still seconds, so it follows drift. */
#define MAX_STILL_SECONDS 16
/* An IMU that joins late has to give this many samples in a still second. One that is in use does.
 */
#define MIN_OFFSET_SAMPLES 20
/* A calibrated gyro that steadily reads more than this is turning. */
#define MAX_BIAS_RADPS 0.1f
/* While balancing, two seconds whose mean yaw rates differ by less than this agree. A real turn on
 * the spot slows down by more. */
#define AGREEMENT_RADPS 0.008f

/* ---- The battery ---- */

/* A lithium cell of 3.7 V is nearly empty at 3.33 V, and has about a tenth left at 3.5 V. */
#define LOW_OF_NOMINAL 0.9f
#define WARNING_OF_LOW 1.05f
/* A level is left only this far above its threshold, as a battery recovers a little at rest. */
#define RECOVERY 1.02f
/* The charge is judged over far longer than the dip of a push lasts. */
#define CHARGE_S 2.0f
/* The duty follows a dip, but neither the PWM's ripple nor its own effect within one tick. */
#define SUPPLY_S 0.03f
/* Outside these shares of the nominal voltage the reading is more likely wrong than the supply,
 * as with a loose wire, and the duty does not follow it. */
#define MIN_SUPPLY 0.5f
#define MAX_SUPPLY 2.5f
/* A reading beyond this is a fault of the input. */
#define MAX_BATTERY_V 1000.0f

/* ---- Motor currents ---- */

/* The zero is the mean of this many samples, against the noise, and then follows at that pace. */
#define ZERO_SAMPLES 256
/* A reading beyond this is a fault of the input. */
#define MAX_CURRENT_A 1000.0f

#endif
