/* What can be judged only once the whole robot file has been read. */
#include "robot/parser.h"

#include "support/rotation.h"

#include <math.h>
#include <string.h>

/* A tenth of what a policy can hold. */
#define MAX_ACCELERATION_RADPS2 1e6

static size_t line_of(const parser *state, int section, const char *name) {
    const unicycle_robot_key *key = unicycle_robot_key_find(name, section);
    return key ? state->key_lines[section][unicycle_robot_key_index(key)] : 0;
}

static bool check_imu_numbers(const parser *state) {
    for (int section = SECTION_IMU1 + 1; section < SECTION_COUNT; section++) {
        if (state->section_lines[section] != 0 && state->section_lines[section - 1] == 0) {
            return FAIL_AT(state, state->section_lines[section],
                           "[%s] without [%s]; number the IMUs from 1 without gaps",
                           unicycle_robot_sections[section], unicycle_robot_sections[section - 1]);
        }
    }
    return true;
}

/* What the file lacks, as far as a message has room for it. */
typedef struct omissions {
    char text[sizeof((unicycle_error *)0)->text * 3 / 4];
    size_t first_line; /* of the first section that is not whole; 0 if it is missing */
    unsigned untold;   /* sections */
} omissions;

/* Writes nothing for a section that is whole. */
static void word_omissions(const parser *state, int section, char *text, size_t size) {
    const char *name = unicycle_robot_sections[section];
    if (state->section_lines[section] == 0) {
        snprintf(text, size, "the section [%s] is missing", name);
        return;
    }
    char keys[256] = "";
    for (const unicycle_robot_key *key = unicycle_robot_keys; key->name; key++) {
        if (key->required && unicycle_robot_key_belongs(key, section) &&
            line_of(state, section, key->name) == 0) {
            const size_t used = strlen(keys);
            snprintf(keys + used, sizeof keys - used, "%s%s", used > 0 ? ", " : "", key->name);
        }
    }
    if (keys[0] != '\0') {
        snprintf(text, size, "[%s] lacks the key%s %s", name, strchr(keys, ',') ? "s" : "", keys);
    }
}

static void note_omissions(const parser *state, int section, omissions *all) {
    char text[320] = "";
    word_omissions(state, section, text, sizeof text);
    const size_t used = strlen(all->text);
    if (text[0] == '\0') {
        return;
    }
    if (used == 0) {
        all->first_line = state->section_lines[section];
    }
    const size_t room = sizeof all->text - used;
    if ((size_t)snprintf(all->text + used, room, "%s%s", used > 0 ? "; " : "", text) >= room) {
        all->text[used] = '\0';
        all->untold++;
    }
}

static bool check_is_whole(const parser *state, int last_section) {
    omissions all = {0};
    for (int section = 0; section <= last_section; section++) {
        if (section != SECTION_PERSON) {
            note_omissions(state, section, &all);
        }
    }
    if (all.text[0] == '\0') {
        return true;
    }
    char more[64] = "";
    if (all.untold > 0) {
        snprintf(more, sizeof more, "; sections that lack more: %u", all.untold);
    }
    return all.first_line > 0
               ? FAIL_AT(state, all.first_line, "%s%s", all.text, more)
               : unicycle_fail(state->error, "%s: %s%s", state->name, all.text, more);
}

static bool check_wheel(const parser *state, int section) {
    const unicycle_robot_wheel *wheel = &state->file.robot.wheels[section - SECTION_REACTION_WHEEL];
    if (wheel->friction_nm >= wheel->stall_torque_nm) {
        return FAIL_AT(state, line_of(state, section, "friction_nm"),
                       "friction_nm: a stall torque of %g cannot turn the wheel against %g",
                       wheel->stall_torque_nm, wheel->friction_nm);
    }
    if (wheel->stall_torque_nm > MAX_ACCELERATION_RADPS2 * wheel->spin_inertia_kgm2) {
        return FAIL_AT(
            state, line_of(state, section, "spin_inertia_kgm2"),
            "spin_inertia_kgm2: a stall torque of %g would speed %g up at over %g rad/s^2",
            wheel->stall_torque_nm, wheel->spin_inertia_kgm2, MAX_ACCELERATION_RADPS2);
    }
    if (wheel->backlash_rad > 0.0 && wheel->rotor_inertia_kgm2 == 0.0) {
        return FAIL_AT(state, line_of(state, section, "backlash_deg"), "%s",
                       "backlash_deg: play needs a rotor to move in it; give rotor_inertia_kgm2");
    }
    const double turns_per_s = 0.5 * wheel->no_load_speed_radps / UNICYCLE_RAD_PER_TURN;
    const double counts_per_tick =
        wheel->counts_per_turn * turns_per_s * state->file.robot.period_s;
    return counts_per_tick <= INT16_MAX ||
           FAIL_AT(state, line_of(state, section, "counts_per_turn"),
                   "counts_per_turn: %.0f counts a tick at half speed overrun a 16-bit counter",
                   counts_per_tick);
}

static bool check_height(const parser *state, int section, double above_axle_m) {
    return above_axle_m > -state->file.robot.wheel_radius_m ||
           FAIL_AT(state, line_of(state, section, "above_axle_m"),
                   "above_axle_m: %g is below the floor", above_axle_m);
}

static bool check_mast(const parser *state) {
    const unicycle_robot *robot = &state->file.robot;
    return robot->mast_hz == 0.0 ||
           fabs(robot->wheels[UNICYCLE_REACTION].above_axle_m) >= UNICYCLE_SHORTEST_MAST_M ||
           FAIL_AT(state, line_of(state, SECTION_REACTION_WHEEL, "mast_hz"), "%s",
                   "mast_hz: a flywheel at the axle has no mast");
}

static bool check_battery(const parser *state) {
    const unicycle_robot *robot = &state->file.robot;
    if (robot->battery_v == 0.0 && robot->battery_low_v + robot->battery_warning_v > 0.0) {
        const char *key = robot->battery_low_v > 0.0 ? "battery_low_v" : "battery_warning_v";
        return FAIL_AT(state, line_of(state, SECTION_ROBOT, key),
                       "%s: give battery_v too, the supply at which the motors' figures hold", key);
    }
    return robot->battery_warning_v == 0.0 || robot->battery_warning_v >= robot->battery_low_v ||
           FAIL_AT(state, line_of(state, SECTION_ROBOT, "battery_warning_v"),
                   "battery_warning_v: %g is under the battery_low_v of %g, too late to warn",
                   robot->battery_warning_v, robot->battery_low_v);
}

/* Of a mounting and an accelerometer together. */
#define TILT_ERROR_RAD 0.05

static bool check_rest(const parser *state) {
    static const char *const keys[] = {"rest_roll_deg", "rest_pitch_deg"};
    const unicycle_robot *robot = &state->file.robot;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const size_t line = line_of(state, SECTION_CHASSIS, keys[i]);
        if (line != 0 && robot->rest_rad[1 - i] == 0.0) {
            return FAIL_AT(state, line, "%s: give %s too", keys[i], keys[1 - i]);
        }
        if (line != 0 && robot->rest_rad[i] < robot->safety_angle_rad + TILT_ERROR_RAD) {
            return FAIL_AT(state, line,
                           "%s: a robot that lies within 3 degrees of safety_angle_rad, or inside "
                           "it, might never count as fallen",
                           keys[i]);
        }
    }
    return robot->stand_up == UNICYCLE_STAND_UP_OFF || robot->rest_rad[UNICYCLE_ROLL] > 0.0 ||
           FAIL_AT(state, line_of(state, SECTION_ROBOT, "stand_up"), "%s",
                   "stand_up: give rest_roll_deg and rest_pitch_deg in [chassis]");
}

static bool mount_imu(parser *state, size_t index) {
    unicycle_robot_imu *imus = state->file.robot.imus;
    const int section = SECTION_IMU1 + (int)index;
    const size_t relative = line_of(state, section, "rotation_to_imu1_deg");
    const size_t absolute = line_of(state, section, "rotation_deg");
    if (relative != 0 && absolute != 0) {
        return FAIL_AT(state, relative,
                       "rotation_to_imu1_deg replaces the rotation_deg of line %zu; keep only one",
                       absolute);
    }
    unicycle_rotation base;
    memcpy(base.m, relative ? imus[0].rotation : imus[index].axes, sizeof base.m);
    const double *angles_deg =
        relative ? state->file.rotation_to_imu1_deg[index] : state->file.rotation_deg[index];
    const unicycle_rotation mount =
        unicycle_rotation_product(base, unicycle_rotation_from_degrees(angles_deg));
    memcpy(imus[index].rotation, mount.m, sizeof mount.m);
    return true;
}

bool unicycle_robot_finish(parser *state) {
    if (state->section == NO_SECTION) {
        return unicycle_fail(state->error, "%s: not a robot file: it has no [section]",
                             state->name);
    }
    int last = SECTION_COUNT - 1;
    while (last > SECTION_IMU1 && state->section_lines[last] == 0) {
        last--;
    }
    if (!check_imu_numbers(state) || !check_is_whole(state, last)) {
        return false;
    }
    state->file.robot.imu_count = (size_t)(last - SECTION_IMU1) + 1;
    for (size_t imu = 0; imu < state->file.robot.imu_count; imu++) {
        if (!mount_imu(state, imu)) {
            return false;
        }
    }
    const unicycle_robot *robot = &state->file.robot;
    return check_height(state, SECTION_CHASSIS, robot->chassis_above_axle_m) &&
           check_height(state, SECTION_REACTION_WHEEL,
                        robot->wheels[UNICYCLE_REACTION].above_axle_m) &&
           check_mast(state) && check_rest(state) && check_battery(state) &&
           check_wheel(state, SECTION_REACTION_WHEEL) && check_wheel(state, SECTION_ROLLING_WHEEL);
}
