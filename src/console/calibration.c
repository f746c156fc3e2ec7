/* `calibrate`: the gyro offsets, the level point, and the accelerometers' offsets and scales. */
#include "../controller/controller_internal.h"
#include "../math/scalar.h"
#include "commands.h"
#include "console_tuning.h"

#include <string.h>

#define ALL_POSES ((1u << UNICYCLE_POSES) - 1)

enum accel_step {
    COLLECT,
    FIT,
    REPORT
};

static const char bad_imu[] = "an IMU is dead or far off";

static void calibrate_gyro(unicycle_console *console) {
    const uint32_t blockers = console->state->blockers;
    if (unicycle_reply_prompt(console, "still: put the robot down and leave it")) {
        (void)unicycle_controller_recalibrate(console->controller);
    } else if ((blockers & UNICYCLE_BLOCKER_MOVED) != 0) {
        unicycle_reply_error(console, unicycle_blocker_message(UNICYCLE_BLOCKER_MOVED));
    } else if ((blockers & (UNICYCLE_BLOCKER_CALIBRATING | UNICYCLE_BLOCKER_NO_IMU)) == 0) {
        unicycle_reply_status(console, UNICYCLE_OK);
    }
}

static void set_level(unicycle_console *console) {
    const unicycle_calibration *calibration = &console->calibration;
    unicycle_settings settings = *console->settings;
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        settings.level_rad[axis] +=
            calibration->angle_sum_rad[axis] / (float)calibration->level_samples;
        /* What was learned about the balance point was measured from the old level. */
        settings.policy.axes[axis].balance_rad = 0.0f;
        if (fabsf(settings.level_rad[axis]) > LEVEL_LIMIT_RAD) {
            unicycle_reply_error(console, "not upright");
            return;
        }
    }
    unicycle_reply_status(console,
                          unicycle_controller_set_settings(console->controller, &settings));
}

/* Averages the estimate itself: IMUs with offsets each have another idea of level than it has. */
static void calibrate_level(unicycle_console *console) {
    unicycle_procedure *procedure = &console->procedure;
    unicycle_calibration *calibration = &console->calibration;
    if (unicycle_reply_prompt(console, "level: hold the robot still at its balance point")) {
        return;
    }
    (void)unicycle_procedure_is_still(procedure, console->controller, console->inputs);
    if (procedure->still_windows < LEVEL_SETTLED_WINDOWS) {
        *calibration = (unicycle_calibration){0};
        return;
    }
    const unicycle_estimate *estimate = &console->state->estimate;
    calibration->level_samples++;
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        calibration->angle_sum_rad[axis] += estimate->angle_rad[axis];
    }
    if (procedure->still_windows == LEVEL_DONE_WINDOWS) {
        set_level(console);
    }
}

/* Pose 2 i has the body's axis i up, and pose 2 i + 1 has it down. UNICYCLE_POSES if neither. */
static unsigned recognise_pose(const unicycle_imu_mount *mount, const float accel_mps2[3]) {
    for (unsigned axis = 0; axis < 3; axis++) {
        const float cosine = unicycle_cosine_between(mount->rotation[axis], accel_mps2);
        if (fabsf(cosine) > POSE_COSINE) {
            return 2 * axis + (cosine < 0.0f);
        }
    }
    return UNICYCLE_POSES;
}

static void collect_pose(unicycle_console *console) {
    static const char *const sides[UNICYCLE_POSES] = {"front", "back", "left",
                                                      "right", "top",  "bottom"};
    unicycle_procedure *procedure = &console->procedure;
    uint8_t *seen = &console->calibration.poses_seen;
    if (*seen == 0 &&
        unicycle_reply_prompt(console, "poses: rest the robot with each of its six sides up")) {
        return;
    }
    if (!unicycle_procedure_is_still(procedure, console->controller, console->inputs)) {
        return;
    }
    const size_t imu_count = unicycle_controller_build(console->controller)->imu_count;
    const unsigned pose = recognise_pose(unicycle_controller_mount(console->controller, 0),
                                         procedure->imus[0].mean_mps2);
    const uint32_t in_use = console->state->estimate.imus_in_use;
    if (in_use != (1u << imu_count) - 1) {
        unicycle_reply_error(console, bad_imu);
        return;
    }
    if (pose == UNICYCLE_POSES || (*seen & 1u << pose) != 0) {
        return;
    }
    for (unicycle_imu_averages *imu = procedure->imus; imu < procedure->imus + imu_count; imu++) {
        memcpy(imu->poses_mps2[pose], imu->mean_mps2, sizeof imu->mean_mps2);
    }
    *seen = (uint8_t)(*seen | 1u << pose);
    unicycle_text_fill(&console->line, "# done % up", sides[pose]);
    unicycle_procedure_go_to_step(procedure, *seen == ALL_POSES ? FIT : COLLECT);
}

/* One sweep of Kaczmarz's method on |(reading - offset) scale| = g. Only the length of gravity
 * enters, so a pose need not be square. */
static void refine_fit(unicycle_imu_averages *imu) {
    float *offset_g = imu->fit.offset_g;
    float *stretch = imu->fit.stretch;
    for (size_t pose = 0; pose < UNICYCLE_POSES; pose++) {
        float up[3];
        for (size_t i = 0; i < 3; i++) {
            const float reading_g = imu->poses_mps2[pose][i] / UNICYCLE_GRAVITY_MPS2;
            up[i] = (reading_g - offset_g[i]) * (1.0f + stretch[i]);
        }
        const float step = 0.25f * (unicycle_dot(up, up, 3) - 1.0f);
        for (size_t i = 0; i < 3; i++) {
            offset_g[i] += step * up[i];
            stretch[i] -= step * up[i] * up[i];
        }
    }
}

static void adopt_fit(unicycle_console *console, size_t imu_count) {
    unicycle_settings settings = *console->settings;
    for (size_t imu = 0; imu < imu_count; imu++) {
        const float *offset_g = console->procedure.imus[imu].fit.offset_g;
        const float *stretch = console->procedure.imus[imu].fit.stretch;
        for (size_t i = 0; i < 3; i++) {
            if (!(fabsf(offset_g[i]) < OFFSET_LIMIT_G && fabsf(stretch[i]) < SCALE_LIMIT)) {
                unicycle_reply_error(console, bad_imu);
                return;
            }
            settings.imus[imu].accel_offset_mps2[i] = offset_g[i] * UNICYCLE_GRAVITY_MPS2;
            settings.imus[imu].accel_scale[i] = 1.0f + stretch[i];
        }
    }
    const unicycle_status status = unicycle_controller_set_settings(console->controller, &settings);
    if (status != UNICYCLE_OK) {
        unicycle_reply_status(console, status);
    }
}

/* A sweep a tick keeps the tick short. */
static void fit(unicycle_console *console, size_t imu_count) {
    unicycle_procedure *procedure = &console->procedure;
    for (unicycle_imu_averages *imu = procedure->imus; imu < procedure->imus + imu_count; imu++) {
        if (console->calibration.sweeps == 0) {
            imu->fit = (unicycle_accel_fit){0};
        }
        refine_fit(imu);
    }
    if (++console->calibration.sweeps == FIT_SWEEPS) {
        adopt_fit(console, imu_count);
        unicycle_procedure_go_to_step(procedure, REPORT);
    }
}

static void report_fit(unicycle_console *console, size_t imu_count) {
    const uint32_t imu = console->calibration.imus_reported++;
    if (imu == imu_count) {
        unicycle_reply_status(console, UNICYCLE_OK);
        return;
    }
    const unicycle_settings *settings = console->settings;
    unicycle_text_put(&console->line, "# imu");
    unicycle_text_unsigned(&console->line, imu + 1);
    unicycle_text_put(&console->line, " offset_mps2");
    unicycle_text_floats(&console->line, settings->imus[imu].accel_offset_mps2, 3);
    unicycle_text_put(&console->line, " scale");
    unicycle_text_floats(&console->line, settings->imus[imu].accel_scale, 3);
}

static void calibrate_accel(unicycle_console *console) {
    const size_t imu_count = unicycle_controller_build(console->controller)->imu_count;
    if (console->procedure.step == COLLECT) {
        collect_pose(console);
    } else if (console->procedure.step == FIT) {
        fit(console, imu_count);
    } else {
        report_fit(console, imu_count);
    }
}

void unicycle_command_calibrate(unicycle_console *console, const char *words) {
    void (*calibrate)(unicycle_console *) = NULL;
    if (unicycle_is_word(words, "gyro")) {
        calibrate = calibrate_gyro;
    } else if (unicycle_is_word(words, "level")) {
        calibrate = calibrate_level;
    } else if (unicycle_is_word(words, "accel")) {
        calibrate = calibrate_accel;
    } else {
        unicycle_reply_usage(console);
        return;
    }
    if (console->state->armed) {
        unicycle_reply_status(console, UNICYCLE_ERROR_ARMED);
        return;
    }
    if (!console->procedure.running) {
        unicycle_procedure_begin(&console->procedure);
        console->calibration = (unicycle_calibration){0};
    }
    calibrate(console);
}
