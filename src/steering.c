#include "steering.h"

#include "lean_model.h"
#include "phasor.h"
#include "tune.h"

/* The frequency is a multiple of the rate at which the robot would topple sideways. */
#define FREQUENCY_OF_TOPPLING TUNE(FREQ, 2.0f)
#define MIN_FREQUENCY_RADPS 8.0f
#define MAX_FREQUENCY_RADPS 22.0f
#define USUAL_FREQUENCY_RADPS 14.0f

#define MAX_AMPLITUDE_RAD 0.1f
#define AMPLITUDE_OF_SAFETY_ANGLE TUNE(AMP, 0.28f)
#define STRAIN_OF_SAFETY_ANGLE 0.55f
#define AMPLITUDE_SMOOTHING_S TUNE(ASM, 0.15f)
#define QUIET_RAD 0.003f

/* Boldness, and its changes in a stroke. */
#define FIRST_BOLDNESS 0.5f
#define BOLDNESS_GROWTH 0.04f
#define BOLDNESS_KEPT_UNDER_STRAIN 0.8f

/* The yaw loop asks for a rate, and a PI law turns the rate's error into an effort of -1 to 1. */
#define APPROACH_PER_S TUNE(APP, 1.0f)
#define MAX_YAW_RATE_RADPS TUNE(YR, 0.4f)
#define EFFORT_PER_RADPS TUNE(KP, 1.0f)
#define EFFORT_PER_RAD TUNE(KI, 2.0f)
#define ARRIVED_RAD 0.01f
#define ARRIVED_RADPS 0.1f
#define COASTING_S 0.25f

/* A phase has failed if it does not gain this angle in this many strokes. */
#define PROGRESS_RAD 0.01f
#define PATIENCE_STROKES TUNE(PAT, 16)

/* Cosine and sine of roll's lead over pitch for a left turn. Quadrature rolls the leaning wheel
 * round, whatever the floor. The part in step gives a torque, whose sign depends on the robot. */
static const float phases[][2] = {
    {-0.5f, 0.866f}, {0.5f, 0.866f}, {0.5f, -0.866f}, {-0.5f, -0.866f}};
#define PHASES (sizeof phases / sizeof phases[0])

static void note_progress(unicycle_steering *steering, float error_rad) {
    steering->best_error_rad = fabsf(error_rad);
    steering->idle_strokes = 0;
}

void unicycle_steering_turn(unicycle_steering *steering, float yaw_rad, float angle_rad) {
    if (steering->status != UNICYCLE_MOTION_TURNING) {
        *steering = (unicycle_steering){.status = UNICYCLE_MOTION_TURNING,
                                        .phasor = {1.0f, 0.0f},
                                        .phase = steering->phase,
                                        .boldness = FIRST_BOLDNESS};
    }
    steering->outcome = UNICYCLE_MOTION_TURNING;
    steering->goal_rad = yaw_rad + angle_rad;
    steering->error_sum_rad = angle_rad * steering->stroke_ticks;
    steering->errors_before_rad[0] = angle_rad;
    steering->errors_before_rad[1] = angle_rad;
    steering->phases_failed = 0;
    note_progress(steering, angle_rad);
}

/* Tries the next phase when this one gets nowhere, and gives up after the last. */
static void judge_progress(unicycle_steering *steering, float error_rad) {
    if (fabsf(error_rad) < steering->best_error_rad - PROGRESS_RAD) {
        note_progress(steering, error_rad);
    } else if (++steering->idle_strokes > PATIENCE_STROKES) {
        note_progress(steering, error_rad);
        steering->phase = (steering->phase + 1) % PHASES;
        steering->steady_effort = 0.0f;
        if (++steering->phases_failed == 2 * PHASES) {
            steering->outcome = UNICYCLE_MOTION_CANNOT_TURN;
        }
    }
}

/* Closes a stroke, and returns the effort for the next: positive to the left. */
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

    if (fabsf(error_rad - COASTING_S * rate_radps) < ARRIVED_RAD &&
        fabsf(rate_radps) < ARRIVED_RADPS) {
        steering->outcome = UNICYCLE_MOTION_HOLDING;
    }
    if (steering->outcome != UNICYCLE_MOTION_TURNING) {
        return 0.0f;
    }
    judge_progress(steering, error_rad);
    const float shortfall_radps =
        unicycle_limit(APPROACH_PER_S * error_rad, MAX_YAW_RATE_RADPS) - rate_radps;
    const float steady = steering->steady_effort + EFFORT_PER_RAD * stroke_s * shortfall_radps;
    /* The integral stands for the floor's friction, which never helps. */
    steering->steady_effort = steady * error_rad > 0.0f ? unicycle_limit(steady, 1.0f) : 0.0f;
    return unicycle_limit(steering->steady_effort + EFFORT_PER_RADPS * shortfall_radps, 1.0f);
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
    steering->boldness = steering->strained
                             ? BOLDNESS_KEPT_UNDER_STRAIN * steering->boldness
                             : unicycle_min(steering->boldness + BOLDNESS_GROWTH, 1.0f);
    steering->strained = false;
    steering->frequency_radps = frequency_for(&settings->policy.axes[UNICYCLE_ROLL]);
    const float size = steering->boldness * sqrtf(fabsf(effort));
    const float safe_rad =
        unicycle_min(AMPLITUDE_OF_SAFETY_ANGLE * tuning->safety_angle_rad, MAX_AMPLITUDE_RAD);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_rocking *rocking = &steering->rocking[i];
        const float reach_rad =
            fit_rocking(rocking, &axes[i], &settings->policy.axes[i], steering->frequency_radps,
                        unicycle_spare_duty(tuning, i));
        /* A robot's mirror image turns the other way. */
        const bool mirrored = i == UNICYCLE_ROLL && effort < 0.0f;
        rocking->wanted_rad = (mirrored ? -size : size) * unicycle_min(reach_rad, safe_rad);
    }
}

static void rock(unicycle_rocking *rocking, const unicycle_axis_control *axis, float sine,
                 float sine_rate_per_s, unicycle_reference *reference) {
    rocking->amplitude_rad +=
        axis->period_s / AMPLITUDE_SMOOTHING_S * (rocking->wanted_rad - rocking->amplitude_rad);
    const float angle_rad = rocking->amplitude_rad * sine;
    const float rate_radps = rocking->amplitude_rad * sine_rate_per_s;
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
    const float cosine = steering->phasor[0];
    const float sine = steering->phasor[1];
    steering->error_sum_rad += steering->goal_rad - estimate->yaw_rad;
    steering->stroke_ticks += 1.0f;
    if (steering->frequency_radps == 0.0f || (sine < 0.0f) != (sine_before < 0.0f)) {
        plan_stroke(steering, axes, settings, steer(steering, period_s));
    }

    const float *lead = phases[steering->phase];
    const float sines[UNICYCLE_AXES] = {sine * lead[0] + cosine * lead[1], sine};
    const float cosines[UNICYCLE_AXES] = {cosine * lead[0] - sine * lead[1], cosine};
    const float strain_rad = STRAIN_OF_SAFETY_ANGLE * settings->tuning.safety_angle_rad;
    float rocking_rad = 0.0f;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_rocking *rocking = &steering->rocking[i];
        steering->strained |= axes[i].saturated || fabsf(estimate->angle_rad[i]) > strain_rad;
        if (steering->strained) {
            rocking->wanted_rad = 0.0f; /* balance comes first */
        }
        rock(rocking, &axes[i], sines[i], steering->frequency_radps * cosines[i], &references[i]);
        rocking_rad += fabsf(rocking->amplitude_rad);
    }
    if (rocking_rad < QUIET_RAD) {
        steering->status = steering->outcome;
    }
}
