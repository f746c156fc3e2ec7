#include "design/header.h"

#include <ctype.h>
#include <float.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

typedef struct literal {
    char text[32];
} literal;

/* The shortest C constant that gives exactly this float. */
static literal literal_of(float value) {
    char digits[24];
    for (int count = FLT_DIG; count <= FLT_DECIMAL_DIG; count++) {
        snprintf(digits, sizeof digits, "%.*g", count, (double)value);
        if (strtof(digits, NULL) == value) {
            break;
        }
    }
    literal result;
    snprintf(result.text, sizeof result.text, "%s%sf", digits, strpbrk(digits, ".e") ? "" : ".0");
    return result;
}

static void write_floats(FILE *stream, const float *values, size_t count, const char *after) {
    for (size_t i = 0; i < count; i++) {
        fprintf(stream, "%s%s", i > 0 ? ", " : "{", literal_of(values[i]).text);
    }
    fprintf(stream, "}%s", after);
}

/* The name goes into a comment, so only characters that cannot end or bend one are kept. */
static void write_name(FILE *stream, const char *name) {
    for (; *name != '\0'; name++) {
        const bool harmless = isalnum((unsigned char)*name) || strchr(" -.", *name) != NULL;
        fputc(harmless ? *name : '_', stream);
    }
}

static void write_preamble(FILE *stream, const char *robot_name, const unicycle_config *config) {
    fputs("/* The robot \"", stream);
    write_name(stream, robot_name);
    fprintf(stream,
            "\". Written by `unicycle design --header`: edit the robot file instead. */\n"
            "#ifndef ROBOT_CONFIG_H\n"
            "#define ROBOT_CONFIG_H\n\n"
            "#include <unicycle/config.h>\n\n"
            "#define ROBOT_IMU_COUNT %zu\n"
            "#define ROBOT_LAYOUT UNICYCLE_LAYOUT_%s\n"
            "#define ROBOT_CRITIC UNICYCLE_CRITIC_%s\n\n",
            config->imu_count, config->layout == UNICYCLE_LAYOUT_AXES ? "AXES" : "PUBLISHED",
            config->critic == UNICYCLE_CRITIC_TRANSITION ? "TRANSITION" : "TEMPORAL_DIFFERENCE");
}

static void write_number(FILE *stream, int indent, const char *name, float value) {
    fprintf(stream, "%*s.%s = %s,\n", indent, "", name, literal_of(value).text);
}

static void write_vector(FILE *stream, int indent, const char *name, const float *values,
                         size_t count) {
    fprintf(stream, "%*s.%s = ", indent, "", name);
    write_floats(stream, values, count, ",\n");
}

static void write_row(FILE *stream, int indent, const float *values, size_t count) {
    fprintf(stream, "%*s", indent, "");
    write_floats(stream, values, count, ",\n");
}

static void write_line(FILE *stream, int indent, const char *text) {
    fprintf(stream, "%*s%s\n", indent, "", text);
}

/* Ends a struct in an array of `count`. */
static void end_element(FILE *stream, int indent, size_t index, size_t count) {
    write_line(stream, indent, index + 1 < count ? "}, {" : "}},");
}

static const char *truth(bool value) {
    return value ? "true" : "false";
}

static void write_wheels(FILE *stream, const unicycle_wheel_config wheels[UNICYCLE_AXES]) {
    static const char *const drives[] = {[UNICYCLE_DRIVE_BRAKE] = "BRAKE",
                                         [UNICYCLE_DRIVE_COAST] = "COAST",
                                         [UNICYCLE_DRIVE_TORQUE] = "TORQUE"};
    write_line(stream, 4, ".wheels = {{");
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        fprintf(stream, "        .counts_per_turn = %lu,\n",
                (unsigned long)wheels[i].counts_per_turn);
        write_number(stream, 8, "no_load_speed_radps", wheels[i].no_load_speed_radps);
        fprintf(stream, "        .drive = UNICYCLE_DRIVE_%s,\n", drives[wheels[i].drive]);
        end_element(stream, 4, i, UNICYCLE_AXES);
    }
}

static void write_mounts(FILE *stream, const unicycle_imu_mount *mounts, size_t count) {
    write_line(stream, 4, ".mounts = {{");
    for (size_t i = 0; i < count; i++) {
        write_vector(stream, 8, "position_m", mounts[i].position_m, 3);
        write_line(stream, 8, ".rotation = {");
        for (size_t row = 0; row < 3; row++) {
            write_row(stream, 12, mounts[i].rotation[row], 3);
        }
        write_line(stream, 8, "},");
        end_element(stream, 4, i, count);
    }
}

static void write_imu_models(FILE *stream, const unicycle_imu_model *models, size_t count) {
    static const char *const names[] = {[UNICYCLE_IMU_DEFAULT] = "DEFAULT",
                                        [UNICYCLE_IMU_GY25T] = "GY25T",
                                        [UNICYCLE_IMU_GY95T] = "GY95T",
                                        [UNICYCLE_IMU_MPU6050] = "MPU6050",
                                        [UNICYCLE_IMU_ICM20948] = "ICM20948"};
    fputs("    .imu_models = {", stream);
    for (size_t i = 0; i < count; i++) {
        fprintf(stream, "%sUNICYCLE_IMU_%s", i > 0 ? ", " : "", names[models[i]]);
    }
    fputs("},\n", stream);
}

static void write_calibrations(FILE *stream, const unicycle_imu_calibration *imus, size_t count) {
    write_line(stream, 8, ".imus = {{");
    for (size_t i = 0; i < count; i++) {
        write_vector(stream, 12, "accel_offset_mps2", imus[i].accel_offset_mps2, 3);
        write_vector(stream, 12, "accel_scale", imus[i].accel_scale, 3);
        write_vector(stream, 12, "gyro_offset_radps", imus[i].gyro_offset_radps, 3);
        end_element(stream, 8, i, count);
    }
}

static void write_wiring(FILE *stream, const unicycle_wiring *wiring) {
    fprintf(stream,
            "        .wiring = {\n"
            "            .motor_reversed = {%s, %s},\n"
            "            .encoder_reversed = {%s, %s},\n"
            "            .currents_swapped = %s,\n",
            truth(wiring->motor_reversed[0]), truth(wiring->motor_reversed[1]),
            truth(wiring->encoder_reversed[0]), truth(wiring->encoder_reversed[1]),
            truth(wiring->currents_swapped));
    write_number(stream, 12, "current_scale", wiring->current_scale);
    write_line(stream, 8, "},");
}

static void write_tuning(FILE *stream, const unicycle_tuning *tuning) {
    write_line(stream, 8, ".tuning = {");
    fprintf(stream, "            .learn = %s,\n", truth(tuning->learn));
    write_number(stream, 12, "probe_duty", tuning->probe_duty);
    write_vector(stream, 12, "duty_limit", tuning->duty_limit, UNICYCLE_AXES);
    write_vector(stream, 12, "learning_duty_limit", tuning->learning_duty_limit, UNICYCLE_AXES);
    write_number(stream, 12, "safety_angle_rad", tuning->safety_angle_rad);
    write_number(stream, 12, "out_of_bounds_s", tuning->out_of_bounds_s);
    write_number(stream, 12, "episode_limit_s", tuning->episode_limit_s);
    write_number(stream, 12, "log_period_s", tuning->log_period_s);
    write_number(stream, 12, "max_speed_mps", tuning->max_speed_mps);
    write_line(stream, 8, "},");
}

static void write_policy(FILE *stream, const unicycle_policy *policy, unicycle_layout layout) {
    const unicycle_axis_policy *axes = policy->axes;
    write_line(stream, 8, ".policy = {.axes = {{");
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        write_vector(stream, 12, "gain", axes[i].gain, UNICYCLE_AXIS_STATES);
        write_line(stream, 12, ".dynamics = {");
        for (size_t row = 0; row < 2; row++) {
            write_row(stream, 16, axes[i].dynamics[row], UNICYCLE_AXIS_STATES + 1);
        }
        write_line(stream, 12, "},");
        write_number(stream, 12, "friction_duty", axes[i].friction_duty);
        write_number(stream, 12, "delay_s", axes[i].delay_s);
        end_element(stream, 8, i, UNICYCLE_AXES);
    }
    if (layout == UNICYCLE_LAYOUT_PUBLISHED) {
        write_line(stream, 8, ".published_gain = {");
        for (size_t i = 0; i < UNICYCLE_AXES; i++) {
            write_row(stream, 12, policy->published_gain[i], UNICYCLE_PUBLISHED_STATES);
        }
        write_line(stream, 8, "},");
    }
    write_line(stream, 8, "},");
}

static void write_stand_up(FILE *stream, const unicycle_stand_up_config *stand_up) {
    static const char *const times[] = {[UNICYCLE_STAND_UP_OFF] = "OFF",
                                        [UNICYCLE_STAND_UP_BUTTON] = "BUTTON",
                                        [UNICYCLE_STAND_UP_AUTOMATIC] = "AUTOMATIC"};
    fprintf(stream,
            "    .stand_up = {\n        .when = UNICYCLE_STAND_UP_%s,\n        .tries = %lu,\n",
            times[stand_up->when], (unsigned long)stand_up->tries);
    write_vector(stream, 8, "rest_rad", stand_up->rest_rad, UNICYCLE_AXES);
    write_line(stream, 4, "},");
}

/* A constant stays in flash, and lets the linker leave out the learners that it does not name. */
void design_write_header(FILE *stream, const char *robot_name, const unicycle_config *config) {
    const unicycle_settings *settings = &config->settings;
    write_preamble(stream, robot_name, config);
    fputs("static const float robot_accel_weights[ROBOT_IMU_COUNT] = ", stream);
    write_floats(stream, config->accel_weights, config->imu_count, ";\n\n");
    write_line(stream, 0, "static const unicycle_config robot_config = {");
    write_number(stream, 4, "period_s", config->period_s);
    write_number(stream, 4, "wheel_radius_m", config->wheel_radius_m);
    write_wheels(stream, config->wheels);
    write_line(stream, 4, ".imu_count = ROBOT_IMU_COUNT,");
    write_mounts(stream, config->mounts, config->imu_count);
    write_line(stream, 4, ".accel_weights = robot_accel_weights,");
    write_line(stream, 4, ".layout = ROBOT_LAYOUT,");
    write_line(stream, 4, ".critic = ROBOT_CRITIC,");
    fprintf(stream, "    .seed = %lu,\n", (unsigned long)config->seed);
    write_line(stream, 4, ".settings = {");
    write_calibrations(stream, settings->imus, config->imu_count);
    write_vector(stream, 8, "level_rad", settings->level_rad, UNICYCLE_AXES);
    write_wiring(stream, &settings->wiring);
    write_tuning(stream, &settings->tuning);
    write_policy(stream, &settings->policy, config->layout);
    write_line(stream, 4, "},");
    write_number(stream, 4, "pwm_hz", config->pwm_hz);
    write_number(stream, 4, "battery_v", config->battery_v);
    write_number(stream, 4, "battery_low_v", config->battery_low_v);
    write_number(stream, 4, "battery_warning_v", config->battery_warning_v);
    write_number(stream, 4, "fence_m", config->fence_m);
    fprintf(stream, "    .limits_are_ceilings = %s,\n", truth(config->limits_are_ceilings));
    write_imu_models(stream, config->imu_models, config->imu_count);
    write_stand_up(stream, &config->stand_up);
    fputs("};\n\n#endif\n", stream);
}
