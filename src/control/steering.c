#include "steering.h"

#include "../math/phasor.h"
#include "control_tuning.h"
#include "lean_model.h"

/* Roll for a left turn, as parts of a cosine and a sine; pitch is the sine. The cosine rolls the
 * leaning wheel round, whatever the floor. The sine gives a torque, whose sign depends on the
 * robot. The first suits most robots. */
static const float phases[][2] = {
    {0.866f, -0.5f}, {0.866f, 0.5f}, {-0.866f, 0.5f}, {-0.866f, -0.5f}};
#define PHASES (sizeof phases / sizeof phases[0])

void unicycle_steering_turn(unicycle_steering *steering, float yaw_rad, float angle_rad) {
    if (steering->status != UNICYCLE_MOTION_TURNING) {
        *steering = (unicycle_steering){.status = UNICYCLE_MOTION_TURNING,
                                        .phasor = {1.0f, 0.0f},
                                        .phase = steering->phase,
                                        .amplitude_scale = FIRST_AMPLITUDE_SCALE};
    }
    steering->outcome = UNICYCLE_MOTION_TURNING;
    steering->rate_radps = 0.0f;
    steering->goal_rad = yaw_rad + angle_rad;
    steering->error_sum_rad = angle_rad * steering->stroke_ticks;
    steering->errors_before_rad[0] = angle_rad;
    steering->errors_before_rad[1] = angle_rad;
    steering->noted_error_rad = fabsf(angle_rad);
    steering->least_error_rad = fabsf(angle_rad);
    steering->effort_without_progress = 0.0f;
    steering->phases_failed = 0;
    steering->resting_strokes = 0;
}

/* Tries the next phase when this one gets nowhere, and gives up when all have failed in a row. */
static void judge_progress(unicycle_steering *steering, float miss_rad, float effort) {
    const float gained_rad = steering->noted_error_rad - miss_rad;
    steering->effort_without_progress += unicycle_max(fabsf(effort), LEAST_COUNTED_EFFORT);
    const bool failed =
        steering->effort_without_progress > PATIENCE_STROKES || gained_rad < -SETBACK_RAD;
    if (!failed && gained_rad < PROGRESS_RAD) {
        return;
    }
    steering->noted_error_rad = miss_rad;
    steering->effort_without_progress = 0.0f;
    if (failed) {
        steering->phase = (steering->phase + 1) % PHASES;
        if (++steering->phases_failed == PHASES) {
            steering->outcome =
                miss_rad < NEAR_ENOUGH_RAD ? UNICYCLE_MOTION_HOLDING : UNICYCLE_MOTION_CANNOT_TURN;
        }
    } else if (miss_rad < steering->least_error_rad) {
        steering->least_error_rad = miss_rad;
        steering->phases_failed = 0;
    }
}

/* Grows while the robot hardly answers a large effort, and shrinks if it strains or hunts. */
static void adapt_amplitude_scale(unicycle_steering *steering, float effort, bool sluggish) {
    if (steering->strained || effort * steering->effort < 0.0f) {
        steering->amplitude_scale =
            unicycle_max(SHRINK_FACTOR * steering->amplitude_scale, LEAST_AMPLITUDE_SCALE);
    } else if (sluggish && fabsf(effort) > 0.5f) {
        steering->amplitude_scale = unicycle_min(GROWTH_FACTOR * steering->amplitude_scale, 1.0f);
    }
}

/* Whether the robot may coast. The turn is over once it has stayed at the goal for a while. */
static bool is_resting(unicycle_steering *steering, float miss_rad) {
    const float tolerance_rad = steering->resting_strokes > 0 ? 2.0f * ARRIVED_RAD : ARRIVED_RAD;
    steering->resting_strokes = miss_rad < tolerance_rad ? steering->resting_strokes + 1 : 0;
    if (steering->resting_strokes == RESTING_STROKES) {
        steering->outcome = UNICYCLE_MOTION_HOLDING;
    }
    return steering->resting_strokes > 0 || steering->outcome != UNICYCLE_MOTION_TURNING;
}

/* Closes a stroke, and returns the effort for the next. */
static float steer(unicycle_steering *steering, float period_s) {
    const float stroke_s = steering->stroke_ticks * period_s;
    const float latest_rad = steering->error_sum_rad / steering->stroke_ticks;
    float *before_rad = steering->errors_before_rad;
    const float error_rad = 0.5f * (latest_rad + before_rad[0]);
    const float rate_radps = 0.5f * (before_rad[1] - latest_rad) / stroke_s;
    before_rad[1] = before_rad[0];
    before_rad[0] = latest_rad;
    steering->error_sum_rad = 0.0f;
    steering->stroke_ticks = 0.0f;
    if (is_resting(steering, fabsf(error_rad - COASTING_S * rate_radps))) {
        return 0.0f;
    }

    const float wanted_radps = unicycle_limit(
        steering->rate_radps != 0.0f ? steering->rate_radps : APPROACH_PER_S * error_rad,
        TOP_YAW_RATE_RADPS);
    const float shortfall_radps = wanted_radps - rate_radps;
    const float steady = steering->steady_effort + EFFORT_PER_RAD * stroke_s * shortfall_radps;
    /* The integral stands for the floor's friction, which never helps. */
    steering->steady_effort = steady * error_rad > 0.0f ? unicycle_limit(steady, 1.0f) : 0.0f;
    const float effort =
        unicycle_limit(steering->steady_effort + EFFORT_PER_RADPS * shortfall_radps, 1.0f);
    adapt_amplitude_scale(steering, effort, fabsf(rate_radps) < 0.5f * fabsf(wanted_radps));
    steering->effort = effort;
    judge_progress(steering, fabsf(error_rad), effort * steering->amplitude_scale);
    return effort;
}

static float frequency_for(const unicycle_axis_policy *roll) {
    const float toppling_per_s2 = roll->dynamics[UNICYCLE_BODY][UNICYCLE_ANGLE];
    if (toppling_per_s2 <= 0.0f) {
        return USUAL_FREQUENCY_RADPS;
    }
    return unicycle_min(
        unicycle_max(FREQUENCY_OF_TOPPLING * sqrtf(toppling_per_s2), MIN_FREQUENCY_RADPS),
        MAX_FREQUENCY_RADPS);
}

/* Fits the rocking to the dynamics, and returns the amplitude that takes all of `spare_duty`. */
static float fit_rocking(unicycle_rocking *rocking, const unicycle_axis_control *axis,
                         const unicycle_axis_policy *policy, float frequency_radps,
                         float spare_duty) {
    const unicycle_lean_model model = unicycle_lean_model_of(policy);
    const float square = frequency_radps * frequency_radps;
    rocking->duty_per_lean = model.duty_per_lean - square * model.duty_per_swing;
    rocking->speed_per_rate = model.wheel_per_swing - model.wheel_per_lean / square;
    const float idle = unicycle_axis_idle_duty(axis, rocking->speed_per_rate * frequency_radps);
    return spare_duty /
           sqrtf(rocking->duty_per_lean * rocking->duty_per_lean + idle * idle + 1e-6f);
}

/* The turn goes with the product of the amplitudes, so each gets the root of the effort. */
static void plan_stroke(unicycle_steering *steering, const unicycle_axis_control *axes,
                        const unicycle_settings *settings, float effort) {
    const unicycle_tuning *tuning = &settings->tuning;
    steering->strained = false;
    steering->frequency_radps = frequency_for(&settings->policy.axes[UNICYCLE_ROLL]);
    const float size = steering->amplitude_scale * sqrtf(fabsf(effort));
    const float safe_rad =
        unicycle_min(AMPLITUDE_OF_SAFETY_ANGLE * tuning->safety_angle_rad, MAX_AMPLITUDE_RAD);
    float amplitudes_rad[UNICYCLE_AXES];
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const float reach_rad = fit_rocking(
            &steering->rocking[i], &axes[i], &settings->policy.axes[i], steering->frequency_radps,
            AMPLITUDE_OF_USABLE_DUTY * unicycle_usable_duty(tuning, i));
        amplitudes_rad[i] = size * unicycle_min(reach_rad, safe_rad);
    }
    /* A robot's mirror image turns the other way. */
    const float roll_rad = copysignf(amplitudes_rad[UNICYCLE_ROLL], effort);
    steering->rocking[UNICYCLE_ROLL].wanted_rad[0] = roll_rad * phases[steering->phase][0];
    steering->rocking[UNICYCLE_ROLL].wanted_rad[1] = roll_rad * phases[steering->phase][1];
    steering->rocking[UNICYCLE_PITCH].wanted_rad[1] = amplitudes_rad[UNICYCLE_PITCH];
}

static void rock(const unicycle_steering *steering, unicycle_rocking *rocking,
                 const unicycle_axis_control *axis, unicycle_reference *reference) {
    const float *phasor = steering->phasor;
    float *amplitude_rad = rocking->amplitude_rad;
    for (size_t i = 0; i < 2; i++) {
        /* Balance comes first. */
        const float wanted_rad = steering->strained ? 0.0f : rocking->wanted_rad[i];
        amplitude_rad[i] +=
            axis->period_s / AMPLITUDE_SMOOTHING_S * (wanted_rad - amplitude_rad[i]);
    }
    const float angle_rad = amplitude_rad[0] * phasor[0] + amplitude_rad[1] * phasor[1];
    const float rate_radps =
        steering->frequency_radps * (amplitude_rad[1] * phasor[0] - amplitude_rad[0] * phasor[1]);
    const float speed_radps = rocking->speed_per_rate * rate_radps;
    reference->state[UNICYCLE_ANGLE] += angle_rad;
    reference->state[UNICYCLE_RATE] += rate_radps;
    reference->state[UNICYCLE_SPEED] += speed_radps;
    reference->duty +=
        rocking->duty_per_lean * angle_rad + unicycle_axis_idle_duty(axis, speed_radps);
}

void unicycle_steering_step(unicycle_steering *steering,
                            const unicycle_axis_control axes[UNICYCLE_AXES],
                            const unicycle_settings *settings, const unicycle_estimate *estimate,
                            unicycle_reference references[UNICYCLE_AXES]) {
    const float period_s = axes[UNICYCLE_ROLL].period_s;
    const float sine_before = steering->phasor[1];
    unicycle_phasor_turn(steering->phasor, steering->frequency_radps * period_s);
    steering->error_sum_rad += steering->goal_rad - estimate->yaw_rad;
    steering->stroke_ticks += 1.0f;
    const bool first_tick = steering->frequency_radps == 0.0f;
    if (first_tick || (steering->phasor[1] < 0.0f) != (sine_before < 0.0f)) {
        plan_stroke(steering, axes, settings, steer(steering, period_s));
    }

    const float strain_rad = STRAIN_OF_SAFETY_ANGLE * settings->tuning.safety_angle_rad;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        steering->strained |= axes[i].saturated || fabsf(estimate->angle_rad[i]) > strain_rad;
        rock(steering, &steering->rocking[i], &axes[i], &references[i]);
    }
    if (steering->rocking[UNICYCLE_PITCH].amplitude_rad[1] < QUIET_RAD) {
        steering->status = steering->outcome;
    }
}
