/* What can be judged only once the whole robot file has been read. */
#include "robot/parser.h"

#include "support/rotation.h"

#include <math.h>
#include <string.h>

/* A tenth of what a policy can hold. */
#define MAX_ACCELERATION_RADPS2 1e6

static size_t line_of(const parser *state, int section, const char *name) {
    const unicycle_robot_key *key = unicycle_robot_key_find(name, section);
    return key ? state->key_lines[section][key - unicycle_robot_keys] : 0;
}

static bool check_section_is_whole(const parser *state, int section) {
    const char *name = unicycle_robot_sections[section];
    for (int later = section + 1; section >= SECTION_IMU1 && later < SECTION_COUNT; later++) {
        if (state->section_lines[section] == 0 && state->section_lines[later] != 0) {
            return FAIL_AT(state, state->section_lines[later],
                           "[%s] without [%s]; number the IMUs from 1 without gaps",
                           unicycle_robot_sections[later], name);
        }
    }
    if (state->section_lines[section] == 0) {
        return unicycle_fail(state->error, "%s: the section [%s] is missing", state->name, name);
    }
    for (const unicycle_robot_key *key = unicycle_robot_keys; key->name; key++) {
        if (key->required && unicycle_robot_key_belongs(key, section) &&
            line_of(state, section, key->name) == 0) {
            return FAIL_AT(state, state->section_lines[section], "[%s] lacks the key %s", name,
                           key->name);
        }
    }
    return true;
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
    for (int section = 0; section <= last; section++) {
        if (section != SECTION_PERSON && !check_section_is_whole(state, section)) {
            return false;
        }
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
           check_mast(state) && check_wheel(state, SECTION_REACTION_WHEEL) &&
           check_wheel(state, SECTION_ROLLING_WHEEL);
}
