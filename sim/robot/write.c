/* Writes a robot file. */
#include "robot/keys.h"

#include "support/number.h"
#include "support/rotation.h"

#include <float.h>
#include <string.h>

/* With as few digits as read back the same. */
static void write_number(FILE *stream, double value, double unit) {
    char text[32];
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value / unit + 0.0);
        double again = 0.0;
        if (unicycle_parse_number(text, &again) && again * unit == value) {
            break;
        }
    }
    fputs(text, stream);
}

static void write_vector(FILE *stream, const double vector[3]) {
    for (size_t i = 0; i < 3; i++) {
        fputs(i > 0 ? ", " : "", stream);
        write_number(stream, vector[i], 1.0);
    }
}

static void write_axes(FILE *stream, const void *value) {
    unicycle_rotation axes;
    memcpy(axes.m, value, sizeof axes.m);
    for (int i = 0; i < 3; i++) {
        for (int axis = 0; axis < 3; axis++) {
            if (axes.m[axis][i] != 0.0) {
                fprintf(stream, "%s%c%c", i > 0 ? ", " : "", axes.m[axis][i] < 0.0 ? '-' : '+',
                        'x' + axis);
            }
        }
    }
}

static void write_value(FILE *stream, const unicycle_robot_key *key, const void *value) {
    switch (key->kind) {
    case KEY_NUMBER:
        write_number(stream, *(const double *)value, key->unit > 0.0 ? key->unit : 1.0);
        break;
    case KEY_VECTOR:
        write_vector(stream, value);
        break;
    case KEY_COUNT:
        fprintf(stream, "%u", *(const unsigned *)value);
        break;
    case KEY_FLAG:
        fputs(*(const bool *)value ? "true" : "false", stream);
        break;
    case KEY_CHOICE:
        fputs(key->choices[*(const unsigned *)value], stream);
        break;
    case KEY_TEXT:
        fprintf(stream, "\"%s\"", (const char *)value);
        break;
    case KEY_AXES:
        write_axes(stream, value);
        break;
    }
}

/* Zero stands for "not given" where the key's range excludes it, in flaws and in rotations. */
static bool is_left_out(const unicycle_robot_key *key, const void *value) {
    const double *numbers = value;
    if (key->required) {
        return false;
    }
    if (key->kind == KEY_COUNT) {
        return *(const unsigned *)value == 0;
    }
    if (key->kind == KEY_VECTOR) {
        return numbers[0] == 0.0 && numbers[1] == 0.0 && numbers[2] == 0.0;
    }
    return key->kind == KEY_NUMBER && (key->low > 0.0 || key->flaw) && numbers[0] == 0.0;
}

/* Finds the rotation_deg that, on top of the IMU's axes, gives its rotation. */
static void split_rotation(unicycle_robot_imu *imu, double rotation_deg[3]) {
    unicycle_rotation axes;
    memcpy(axes.m, imu->axes, sizeof axes.m);
    if (unicycle_rotation_determinant(axes) != 1.0) {
        axes = (unicycle_rotation){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
        memcpy(imu->axes, axes.m, sizeof axes.m);
    }
    unicycle_rotation mount;
    memcpy(mount.m, imu->rotation, sizeof mount.m);
    unicycle_rotation_to_degrees(unicycle_rotation_product(unicycle_rotation_inverse(axes), mount),
                                 rotation_deg);
}

void unicycle_robot_write(FILE *stream, const unicycle_robot *robot) {
    unicycle_robot_file file = {.robot = *robot, .format = UNICYCLE_ROBOT_FORMAT};
    for (size_t imu = 0; imu < robot->imu_count; imu++) {
        split_rotation(&file.robot.imus[imu], file.rotation_deg[imu]);
    }
    for (int section = 0; section < SECTION_IMU1 + (int)robot->imu_count; section++) {
        bool headed = false;
        for (const unicycle_robot_key *key = unicycle_robot_keys; key->name; key++) {
            if (!unicycle_robot_key_belongs(key, section) || key->is_alternative) {
                continue;
            }
            const void *value = unicycle_robot_key_value(key, section, &file);
            if (is_left_out(key, value)) {
                continue;
            }
            if (!headed) {
                fprintf(stream, "%s[%s]\n", section > 0 ? "\n" : "",
                        unicycle_robot_sections[section]);
                headed = true;
            }
            fprintf(stream, "%s = ", key->name);
            write_value(stream, key, value);
            fputc('\n', stream);
        }
    }
}
