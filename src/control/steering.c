#include "steering.h"

#include "../math/phasor.h"
#include "control_tuning.h"
#include "lean_model.h"

/* Roll for a left turn, as parts of a cosine and a sine; pitch is the sine. The cosine rolls the
 * leaning wheel round, whatever the floor. The sine gives a torque, whose sign depends on the
 * robot. The first suits most robots. */
static const float phases[][2] = {{0.8f, -0.6f}, {0.8f, 0.6f}, {-0.8f, 0.6f}, {-0.8f, -0.6f}};
#define PHASES (sizeof phases / sizeof phases[0])

/* Starts the rocking if it is not going, and judges its progress afresh. */
static void set_off(unicycle_steering *steering, float yaw_rad) {
    if (!steering->active) {
        *steering = (unicycle_steering){.status = steering->status,
                                        .goal_rad = steering->goal_rad,
                                        .rate_radps = steering->rate_radps,
                                        .active = true,
                                        .phasor = {1.0f, 0.0f},
                                        .phase = steering->phase,
                                        .proven = steering->proven,
                                        .yaw_before_rad = yaw_rad,
                                        .integral_scale = 1.0f,
                                        .amplitude_scale = 1.0f};
    }
    steering->outcome = UNICYCLE_MOTION_TURNING;
    steering->progress_rad = 0.0f;
    steering->effort_without_progress = 0.0f;
    steering->phases_failed = 0;
    steering->resting_strokes = 0;
}

void unicycle_steering_turn(unicycle_steering *steering, float yaw_rad, float angle_rad) {
    steering->status = UNICYCLE_MOTION_TURNING;
    steering->goal_rad = yaw_rad + angle_rad;
    steering->rate_radps = 0.0f;
    set_off(steering, yaw_rad);
}

void unicycle_steering_keep_rate(unicycle_steering *steering, float yaw_rad, float rate_radps) {
    if (rate_radps != 0.0f && steering->rate_radps == 0.0f) {
        unicycle_steering_turn(steering, yaw_rad, 0.0f);
    } else if (rate_radps == 0.0f && steering->status == UNICYCLE_MOTION_TURNING &&
               fabsf(steering->goal_rad - yaw_rad) > KEPT_LAG_RAD) {
        steering->goal_rad = yaw_rad;
    }
    /* Most of the effort goes into friction, so it has to change sides with the rate. */
    if (rate_radps * steering->rate_radps <= 0.0f && steering->rate_radps != 0.0f) {
        steering->steady_effort *= unicycle_sign(rate_radps * steering->rate_radps);
    }
    steering->rate_radps = unicycle_limit(rate_radps, TOP_YAW_RATE_RADPS);
}

void unicycle_steering_keep_heading(unicycle_steering *steering, float yaw_rad) {
    if (!steering->active) {
        steering->outcome = UNICYCLE_MOTION_HOLDING;
        if (fabsf(steering->goal_rad - yaw_rad) > VEERED_RAD) {
            steering->goal_rad = yaw_rad;
        }
    }
}

bool unicycle_steering_has_veered(const unicycle_steering *steering, float yaw_rad) {
    return fabsf(steering->goal_rad - yaw_rad) > VEERED_RAD &&
           steering->outcome != UNICYCLE_MOTION_CANNOT_TURN;
}

/* Tries the next phase when this one gets nowhere, and gives up when all have failed in a row. One
 * that has worked is kept, since a robot that overshoots or veers goes the wrong way too. */
static void judge_progress(unicycle_steering *steering, float turned_rad, float miss_rad,
                           bool driving) {
    const float gained_rad = unicycle_sign(steering->wanted_radps) * turned_rad;
    const float effort = steering->effort * steering->amplitude_scale;
    steering->proven |= gained_rad > PROVING_RAD && turned_rad * effort > 0.0f;
    steering->progress_rad += gained_rad;
    if (steering->proven || driving) {
        steering->progress_rad = unicycle_max(steering->progress_rad, 0.0f);
    }
    steering->effort_without_progress += unicycle_max(fabsf(effort), LEAST_COUNTED_EFFORT);
    if (steering->progress_rad > PROGRESS_RAD || (driving && miss_rad < SETBACK_RAD)) {
        steering->phases_failed = 0;
    } else if (steering->effort_without_progress < PATIENCE_STROKES &&
               steering->progress_rad > -SETBACK_RAD) {
        return;
    } else if (miss_rad < NEAR_ENOUGH_RAD) {
        steering->outcome = UNICYCLE_MOTION_HOLDING;
    } else {
        steering->phase = steering->proven ? steering->phase : (steering->phase + 1) % PHASES;
        if (++steering->phases_failed == PHASES) {
            steering->outcome = UNICYCLE_MOTION_CANNOT_TURN;
            steering->proven = false;
        }
    }
    steering->progress_rad = 0.0f;
    steering->effort_without_progress = 0.0f;
}

/* Returns whether the robot may coast. A turn is over once it has stayed at the goal for a while,
 * but a robot that drives goes on steering, since it may veer. */
static bool is_resting(unicycle_steering *steering, float miss_rad, bool driving) {
    const float tolerance_rad = steering->resting_strokes > 0 ? 2.0f * ARRIVED_RAD : ARRIVED_RAD;
    const bool there = miss_rad < tolerance_rad && steering->rate_radps == 0.0f;
    steering->resting_strokes = there ? steering->resting_strokes + 1 : 0;
    if (steering->resting_strokes >= RESTING_STROKES) {
        if (driving && fabsf(steering->effort) > IDLE_EFFORT) {
            steering->status = UNICYCLE_MOTION_HOLDING;
        } else {
            steering->outcome = UNICYCLE_MOTION_HOLDING;
        }
    }
    return (there && !driving) || steering->outcome != UNICYCLE_MOTION_TURNING;
}

static void run_yaw_loop(unicycle_steering *steering, float error_rad, float rate_radps,
                         float stroke_s, bool driving) {
    const float asked_radps =
        unicycle_limit(steering->rate_radps + APPROACH_PER_S * error_rad, TOP_YAW_RATE_RADPS);
    steering->wanted_radps +=
        unicycle_limit(asked_radps - steering->wanted_radps, YAW_SLEW_RADPS2 * stroke_s);
    const float shortfall_radps = steering->wanted_radps - rate_radps;
    const float steady = steering->steady_effort +
                         steering->integral_scale * EFFORT_PER_RAD * stroke_s * shortfall_radps;
    /* On the spot the integral stands for the floor's friction, which never helps. */
    steering->steady_effort =
        driving || steady * steering->wanted_radps > 0.0f ? unicycle_limit(steady, 1.0f) : 0.0f;
    steering->effort =
        unicycle_limit(steering->steady_effort + EFFORT_PER_RADPS * shortfall_radps, 1.0f);
}

/* The amplitude shrinks if the robot strains. So does the integral's gain if the loop hunts, as it
 * does on a slick floor. */
static void adapt(unicycle_steering *steering, float effort_before, float rate_radps,
                  bool driving) {
    const float scale =
        (steering->strained ? SHRINK_FACTOR : GROWTH_FACTOR) * steering->amplitude_scale;
    steering->amplitude_scale = unicycle_min(unicycle_max(scale, LEAST_SCALE), 1.0f);
    const float wanted_radps = steering->wanted_radps;
    if (steering->effort * effort_before < 0.0f &&
        (!driving || fabsf(steering->effort - effort_before) > HUNTING_EFFORT)) {
        steering->integral_scale =
            unicycle_max(HUNTING_FACTOR * steering->integral_scale, LEAST_SCALE);
    } else if (fabsf(rate_radps) < SLUGGISH_SHARE * fabsf(wanted_radps)) {
        steering->integral_scale = unicycle_min(GROWTH_FACTOR * steering->integral_scale, 1.0f);
    }
}

/* Slows a journey whose heading is hard to hold, and lets go of a heading that cannot be held. */
static void hold_back(unicycle_steering *steering, float miss_rad, float stroke_s) {
    const float overwork = fabsf(steering->effort) - EASY_EFFORT;
    const float share = steering->held_back + HOLDING_BACK_PER_S * stroke_s * overwork;
    steering->held_back = unicycle_min(unicycle_max(share, 0.0f), MOST_HELD_BACK);
    if (steering->status != UNICYCLE_MOTION_TURNING && share > MOST_HELD_BACK &&
        miss_rad > LOST_HEADING_RAD) {
        steering->outcome = UNICYCLE_MOTION_CANNOT_TURN;
    }
}

/* Closes a stroke, and returns the effort for the next. */
static float steer(unicycle_steering *steering, float yaw_rad, float period_s, bool driving) {
    const float stroke_s = steering->stroke_ticks * period_s;
    const float turned_rad = yaw_rad - steering->yaw_before_rad;
    const float rate_radps = turned_rad / stroke_s;
    /* The mean is half a stroke old. */
    const float error_rad = steering->error_sum_rad / steering->stroke_ticks +
                            0.5f * (steering->rate_radps * stroke_s - turned_rad);
    steering->yaw_before_rad = yaw_rad;
    steering->error_sum_rad = 0.0f;
    steering->stroke_ticks = 0.0f;
    const float coasting_rad = COASTING_S / steering->integral_scale * rate_radps;
    if (is_resting(steering, fabsf(error_rad - coasting_rad), driving)) {
        steering->wanted_radps = 0.0f;
        return 0.0f;
    }
    const float effort_before = steering->effort;
    run_yaw_loop(steering, error_rad, rate_radps, stroke_s, driving);
    hold_back(steering, fabsf(error_rad), stroke_s);
    judge_progress(steering, turned_rad, fabsf(error_rad), driving);
    adapt(steering, effort_before, rate_radps, driving);
    return steering->effort;
}

/* The highest at which `spare_duty` still rocks the robot in roll by `amplitude_rad`. */
static float frequency_for(const unicycle_axis_policy *roll, float amplitude_rad,
                           float spare_duty) {
    const float *body = roll->dynamics[UNICYCLE_BODY];
    const float toppling_per_s2 = body[UNICYCLE_ANGLE];
    if (toppling_per_s2 <= 0.0f) {
        return USUAL_FREQUENCY_RADPS;
    }
    const float reach = spare_duty * fabsf(body[UNICYCLE_DUTY]) / (amplitude_rad * toppling_per_s2);
    const float multiple = unicycle_min(
        unicycle_max(sqrtf(unicycle_max(reach - 1.0f, 0.0f)), LEAST_FREQUENCY_OF_TOPPLING),
        MOST_FREQUENCY_OF_TOPPLING);
    return unicycle_min(unicycle_max(multiple * sqrtf(toppling_per_s2), MIN_FREQUENCY_RADPS),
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
    const float size = steering->amplitude_scale * sqrtf(fabsf(effort));
    const float safe_rad =
        unicycle_min(AMPLITUDE_OF_SAFETY_ANGLE * tuning->safety_angle_rad, MAX_AMPLITUDE_RAD);
    steering->frequency_radps = unicycle_min(
        frequency_for(&settings->policy.axes[UNICYCLE_ROLL], 0.5f * safe_rad,
                      AMPLITUDE_OF_USABLE_DUTY * unicycle_usable_duty(tuning, UNICYCLE_ROLL)),
        MAX_PHASE_STEP_RAD / axes[0].period_s);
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

/* Leans into a curve, and a little ahead of it, since a leaning wheel steers by itself. */
static void bank(unicycle_steering *steering, float yaw_radps, float speed_mps, float period_s,
                 unicycle_reference references[UNICYCLE_AXES]) {
    steering->yaw_radps += period_s / BANK_SMOOTHING_S * (yaw_radps - steering->yaw_radps);
    const float lead_radps =
        unicycle_limit(steering->wanted_radps - steering->yaw_radps, BANK_LEAD_RADPS);
    const float bank_rad = -BANK_S2_PER_M * speed_mps * (steering->yaw_radps + lead_radps);
    references[UNICYCLE_ROLL].state[UNICYCLE_ANGLE] += bank_rad;
    if (fabsf(bank_rad) > TRIMMED_BANK_RAD && steering->status == UNICYCLE_MOTION_TURNING) {
        references[UNICYCLE_ROLL].banked = true;
        references[UNICYCLE_PITCH].banked = true;
    }
}

void unicycle_steering_step(unicycle_steering *steering,
                            const unicycle_axis_control axes[UNICYCLE_AXES],
                            const unicycle_settings *settings, const unicycle_estimate *estimate,
                            float speed_mps, unicycle_reference references[UNICYCLE_AXES]) {
    const float yaw_rad = estimate->yaw_rad;
    if (!steering->active) {
        set_off(steering, yaw_rad);
    }
    const float period_s = axes[UNICYCLE_ROLL].period_s;
    const float sine_before = steering->phasor[1];
    unicycle_phasor_turn(steering->phasor, steering->frequency_radps * period_s);
    if (steering->rate_radps != 0.0f || steering->status != UNICYCLE_MOTION_TURNING) {
        const float ahead_rad = steering->goal_rad + steering->rate_radps * period_s - yaw_rad;
        steering->goal_rad = yaw_rad + unicycle_limit(ahead_rad, MAX_YAW_LAG_RAD);
    }
    steering->error_sum_rad += steering->goal_rad - yaw_rad;
    steering->stroke_ticks += 1.0f;
    const bool first_tick = steering->frequency_radps == 0.0f;
    if (first_tick || (steering->phasor[1] < 0.0f) != (sine_before < 0.0f)) {
        plan_stroke(steering, axes, settings,
                    steer(steering, yaw_rad, period_s, speed_mps != 0.0f));
    }

    const float strain_rad = STRAIN_OF_SAFETY_ANGLE * settings->tuning.safety_angle_rad;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        steering->strained |= axes[i].saturated || fabsf(estimate->angle_rad[i]) > strain_rad;
        rock(steering, &steering->rocking[i], &axes[i], &references[i]);
    }
    bank(steering, estimate->yaw_rate_radps, speed_mps, period_s, references);
    references[UNICYCLE_ROLL].rocking = true;
    if (steering->outcome != UNICYCLE_MOTION_TURNING &&
        steering->rocking[UNICYCLE_PITCH].amplitude_rad[1] < QUIET_RAD) {
        steering->active = false;
        steering->held_back = 0.0f;
        steering->rate_radps = 0.0f;
        if (steering->status == UNICYCLE_MOTION_TURNING) {
            steering->status = steering->outcome;
        }
    }
}
