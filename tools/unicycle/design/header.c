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

static void write_floats(FILE *stream, const char *before, const float *values, size_t count,
                         const char *after) {
    fprintf(stream, "%s{", before);
    for (size_t i = 0; i < count; i++) {
        fprintf(stream, "%s%s", i > 0 ? ", " : "", literal_of(values[i]).text);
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

static bool has_calibration(const unicycle_config *config) {
    bool found = false;
    for (size_t imu = 0; imu < config->imu_count; imu++) {
        const unicycle_imu_calibration *calibration = &config->settings.imus[imu];
        for (size_t i = 0; i < 3; i++) {
            found = found || calibration->accel_offset_mps2[i] != 0.0f ||
                    calibration->accel_scale[i] != 1.0f ||
                    calibration->gyro_offset_radps[i] != 0.0f;
        }
    }
    return found;
}

static bool has_policy(const unicycle_config *config) {
    return config->settings.policy.axes[UNICYCLE_ROLL].dynamics[1][UNICYCLE_AXIS_STATES] != 0.0f;
}

static void write_mounts(FILE *stream, const unicycle_config *config) {
    fputs("    static const unicycle_imu_mount mounts[ROBOT_IMU_COUNT] = {\n", stream);
    for (size_t imu = 0; imu < config->imu_count; imu++) {
        const unicycle_imu_mount *mount = &config->mounts[imu];
        write_floats(stream, "        {.position_m = ", mount->position_m, 3, ",\n");
        write_floats(stream, "         .rotation = {", mount->rotation[0], 3, ",\n");
        write_floats(stream, "                      ", mount->rotation[1], 3, ",\n");
        write_floats(stream, "                      ", mount->rotation[2], 3, "}},\n");
    }
    fputs("    };\n"
          "    for (size_t i = 0; i < ROBOT_IMU_COUNT; i++) {\n"
          "        config.mounts[i] = mounts[i];\n"
          "    }\n\n",
          stream);
}

static void write_calibrations(FILE *stream, const unicycle_config *config) {
    fputs("    static const unicycle_imu_calibration calibrations[ROBOT_IMU_COUNT] = {\n", stream);
    for (size_t i = 0; i < config->imu_count; i++) {
        const unicycle_imu_calibration *imu = &config->settings.imus[i];
        write_floats(stream, "        {.accel_offset_mps2 = ", imu->accel_offset_mps2, 3, ",\n");
        write_floats(stream, "         .accel_scale = ", imu->accel_scale, 3, ",\n");
        write_floats(stream, "         .gyro_offset_radps = ", imu->gyro_offset_radps, 3, "},\n");
    }
    fputs("    };\n"
          "    for (size_t i = 0; i < ROBOT_IMU_COUNT; i++) {\n"
          "        config.settings.imus[i] = calibrations[i];\n"
          "    }\n\n",
          stream);
}

static void write_policies(FILE *stream, const unicycle_config *config) {
    enum {
        COLUMNS = UNICYCLE_AXIS_STATES + 1
    };
    fputs("    static const unicycle_axis_policy policies[UNICYCLE_AXES] = {\n", stream);
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        const unicycle_axis_policy *policy = &config->settings.policy.axes[axis];
        write_floats(stream, "        {.gain = ", policy->gain, UNICYCLE_AXIS_STATES, ",\n");
        write_floats(stream, "         .dynamics = {", policy->dynamics[0], COLUMNS, ",\n");
        write_floats(stream, "                      ", policy->dynamics[1], COLUMNS, "},\n");
        fprintf(stream, "         .friction_duty = %s,\n         .delay_s = %s},\n",
                literal_of(policy->friction_duty).text, literal_of(policy->delay_s).text);
    }
    fputs("    };\n"
          "    for (size_t i = 0; i < UNICYCLE_AXES; i++) {\n"
          "        config.settings.policy.axes[i] = policies[i];\n"
          "    }\n\n",
          stream);
}

static void assign(FILE *stream, const char *field, float value) {
    fprintf(stream, "    config.%s = %s;\n", field, literal_of(value).text);
}

static void write_robot(FILE *stream, const unicycle_config *config) {
    const unicycle_tuning *tuning = &config->settings.tuning;
    fputs("    config.imu_count = ROBOT_IMU_COUNT;\n"
          "    config.layout = ROBOT_LAYOUT;\n"
          "    config.critic = ROBOT_CRITIC;\n",
          stream);
    assign(stream, "period_s", config->period_s);
    assign(stream, "wheel_radius_m", config->wheel_radius_m);
    assign(stream, "settings.tuning.probe_duty", tuning->probe_duty);
    assign(stream, "settings.tuning.safety_angle_rad", tuning->safety_angle_rad);
    assign(stream, "settings.tuning.episode_limit_s", tuning->episode_limit_s);
    assign(stream, "settings.tuning.log_period_s", tuning->log_period_s);
    assign(stream, "settings.tuning.max_speed_mps", tuning->max_speed_mps);
    fputc('\n', stream);
}

static void write_wheel(FILE *stream, const unicycle_config *config, size_t index) {
    const char *name = index == UNICYCLE_REACTION ? "UNICYCLE_REACTION" : "UNICYCLE_ROLLING";
    const unicycle_wheel_config *wheel = &config->wheels[index];
    const unicycle_settings *settings = &config->settings;
    fprintf(stream, "    config.wheels[%s].counts_per_turn = %lu;\n", name,
            (unsigned long)wheel->counts_per_turn);
    fprintf(stream, "    config.wheels[%s].no_load_speed_radps = %s;\n", name,
            literal_of(wheel->no_load_speed_radps).text);
    fprintf(stream, "    config.wheels[%s].drive = UNICYCLE_DRIVE_%s;\n", name,
            wheel->drive == UNICYCLE_DRIVE_BRAKE ? "BRAKE" : "COAST");
    fprintf(stream, "    config.settings.wiring.motor_reversed[%s] = %s;\n", name,
            settings->wiring.motor_reversed[index] ? "true" : "false");
    fprintf(stream, "    config.settings.wiring.encoder_reversed[%s] = %s;\n", name,
            settings->wiring.encoder_reversed[index] ? "true" : "false");
    fprintf(stream, "    config.settings.tuning.duty_limit[%s] = %s;\n", name,
            literal_of(settings->tuning.duty_limit[index]).text);
    fprintf(stream, "    config.settings.tuning.learning_duty_limit[%s] = %s;\n\n", name,
            literal_of(settings->tuning.learning_duty_limit[index]).text);
}

void design_write_header(FILE *stream, const char *robot_name, const unicycle_config *config) {
    write_preamble(stream, robot_name, config);
    fputs("static inline unicycle_config robot_config(void) {\n"
          "    unicycle_config config = unicycle_config_default();\n",
          stream);
    write_robot(stream, config);
    write_wheel(stream, config, UNICYCLE_REACTION);
    write_wheel(stream, config, UNICYCLE_ROLLING);
    write_mounts(stream, config);
    if (has_calibration(config)) {
        write_calibrations(stream, config);
    }
    if (has_policy(config)) {
        write_policies(stream, config);
    }
    fputs("    return config;\n}\n\n#endif\n", stream);
}
