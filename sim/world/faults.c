/* Faults of the robot, its sensors and its wiring, by name. */
#include "support/array.h"
#include "support/number.h"
#include "support/rotation.h"
#include "world/parts.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define SLIPPERY "slippery"
#define SLIPPERY_US 200000
#define FOR_GOOD_S 1e9

/* `index` is the wheel or the IMU that the fault strikes. */
typedef void fault_action(unicycle_world *world, size_t index, double value);

static uint64_t after_us(const unicycle_world *world, double seconds) {
    return world->now_us + (uint64_t)(1e6 * seconds);
}

static void bias_gyro(unicycle_world *world, size_t imu, double degrees_per_s) {
    world->imus[imu].faults.gyro_bias_radps = degrees_per_s * UNICYCLE_RAD_PER_DEG;
}

static void clip_gyro(unicycle_world *world, size_t imu, double samples) {
    world->imus[imu].faults.clipped_samples = (unsigned)samples;
}

static void wrap_gyro(unicycle_world *world, size_t imu, double samples) {
    world->imus[imu].faults.wrapped_samples = (unsigned)samples;
}

static void freeze_imu(unicycle_world *world, size_t imu, double seconds) {
    world->imus[imu].faults.frozen_until_us = after_us(world, seconds);
}

static void silence_imu(unicycle_world *world, size_t imu, double seconds) {
    world->imus[imu].faults.silent_until_us = after_us(world, seconds);
}

static void turn_imu(unicycle_world *world, size_t imu, double degrees) {
    double(*rotation)[3] = world->imus[imu].spec.rotation;
    const double sine = sin(degrees * UNICYCLE_RAD_PER_DEG);
    const double cosine = cos(degrees * UNICYCLE_RAD_PER_DEG);
    for (size_t i = 0; i < 3; i++) {
        const double x = rotation[0][i];
        const double y = rotation[1][i];
        rotation[0][i] = cosine * x - sine * y;
        rotation[1][i] = sine * x + cosine * y;
    }
}

static void offset_centre(unicycle_world *world, size_t unused, double degrees) {
    (void)unused;
    const double angle_rad = degrees * UNICYCLE_RAD_PER_DEG;
    unicycle_plant_offset_centre(&world->plant, world->balance_error_rad[UNICYCLE_ROLL] + angle_rad,
                                 world->balance_error_rad[UNICYCLE_PITCH] + angle_rad);
}

static void add_mass(unicycle_world *world, size_t unused, double percent) {
    (void)unused;
    world->plant.robot.chassis_mass_kg *= 1.0 + percent / 100.0;
}

static void sag_supply(unicycle_world *world, size_t wheel, double percent) {
    unicycle_robot_wheel *spec = &world->plant.robot.wheels[wheel];
    const double left = 1.0 - percent / 100.0;
    spec->stall_torque_nm *= left;
    spec->stall_current_a *= left;
    spec->no_load_speed_radps *= left;
    if (wheel == UNICYCLE_REACTION) { /* once for both */
        world->plant.robot.battery_v *= left;
    }
}

static void wet_floor(unicycle_world *world, size_t unused, double friction) {
    (void)unused;
    world->plant.robot.ground_friction = friction;
    world->slippery_until_us = world->now_us + SLIPPERY_US;
}

typedef enum fault_target {
    THE_ROBOT,
    ONE_IMU, /* the name has "imuN" for "imu1" and so on */
    EVERY_IMU,
    BOTH_WHEELS
} fault_target;

typedef struct fault_kind {
    const char *name;
    fault_target target;
    fault_action *action;
    double value, low, high;
    const char *unit;
} fault_kind;

static const fault_kind kinds[] = {
    {"com-offset", THE_ROBOT, offset_centre, 2.0, -30.0, 30.0, "degrees"},
    {"mass", THE_ROBOT, add_mass, 30.0, -90.0, 1000.0, "percent"},
    {"sag", BOTH_WHEELS, sag_supply, 25.0, 0.0, 99.0, "percent"},
    {SLIPPERY, THE_ROBOT, wet_floor, 0.05, 0.001, 2.0, "as a coefficient of friction"},
    {"gyro-bias", EVERY_IMU, bias_gyro, 3.0, -2000.0, 2000.0, "degrees a second"},
    {"gyro-clip", EVERY_IMU, clip_gyro, 4.0, 1.0, 1e6, "samples"},
    {"gyro-wrap", EVERY_IMU, wrap_gyro, 4.0, 2.0, 1e6, "samples"},
    {"imuN-freeze", ONE_IMU, freeze_imu, FOR_GOOD_S, 0.0, FOR_GOOD_S, "seconds"},
    {"imuN-silent", ONE_IMU, silence_imu, FOR_GOOD_S, 0.0, FOR_GOOD_S, "seconds"},
    {"imus-freeze", EVERY_IMU, freeze_imu, FOR_GOOD_S, 0.0, FOR_GOOD_S, "seconds"},
    {"imus-silent", EVERY_IMU, silence_imu, FOR_GOOD_S, 0.0, FOR_GOOD_S, "seconds"},
    {"imuN-turned", ONE_IMU, turn_imu, 90.0, -360.0, 360.0, "degrees"},
};

/* A wiring fault flips one flag of the world, so the same fault again mends it. */
typedef struct wiring_fault {
    const char *name;
    size_t flag_offset;
} wiring_fault;

#define FLAG(member) offsetof(unicycle_world, member)

static const wiring_fault miswirings[] = {
    {"reaction-motor-reversed", FLAG(plant.robot.wheels[UNICYCLE_REACTION].motor_reversed)},
    {"rolling-motor-reversed", FLAG(plant.robot.wheels[UNICYCLE_ROLLING].motor_reversed)},
    {"reaction-encoder-reversed", FLAG(plant.robot.wheels[UNICYCLE_REACTION].encoder_reversed)},
    {"rolling-encoder-reversed", FLAG(plant.robot.wheels[UNICYCLE_ROLLING].encoder_reversed)},
    {"reaction-motor-dead", FLAG(harness.motor_dead[UNICYCLE_REACTION])},
    {"rolling-motor-dead", FLAG(harness.motor_dead[UNICYCLE_ROLLING])},
    {"reaction-encoder-dead", FLAG(harness.encoder_dead[UNICYCLE_REACTION])},
    {"rolling-encoder-dead", FLAG(harness.encoder_dead[UNICYCLE_ROLLING])},
    {"motors-swapped", FLAG(harness.motors_swapped)},
    {"encoders-swapped", FLAG(harness.encoders_swapped)},
    {"currents-swapped", FLAG(harness.currents_swapped)},
};

typedef struct parsed_fault {
    const wiring_fault *miswiring; /* either this, or the rest */
    const fault_kind *kind;
    size_t first, end; /* the wheels or IMUs that it strikes */
    double value;
} parsed_fault;

static bool refuse_name(const char *text, unicycle_error *error) {
    char known[sizeof error->text] = "";
    for (size_t i = 0; i < COUNT_OF(kinds) + COUNT_OF(miswirings); i++) {
        const size_t used = strlen(known);
        snprintf(known + used, sizeof known - used, "%s%s", i > 0 ? ", " : "",
                 i < COUNT_OF(kinds) ? kinds[i].name : miswirings[i - COUNT_OF(kinds)].name);
    }
    return unicycle_fail(error, "unknown fault '%.32s'; known: %s", text, known);
}

static bool parse_value(const char *text, parsed_fault *fault, unicycle_error *error) {
    const fault_kind *kind = fault->kind;
    const char *equals = strchr(text, '=');
    fault->value = kind->value;
    if (equals == NULL) {
        return true;
    }
    if (!unicycle_parse_number(equals + 1, &fault->value) || fault->value < kind->low ||
        fault->value > kind->high) {
        return unicycle_fail(error, "fault '%s': the value must be from %g to %g %s", text,
                             kind->low, kind->high, kind->unit);
    }
    return true;
}

static bool choose_targets(const unicycle_robot *robot, const char *text, size_t imu_number,
                           parsed_fault *fault, unicycle_error *error) {
    switch (fault->kind->target) {
    case THE_ROBOT:
        fault->end = 1;
        break;
    case BOTH_WHEELS:
        fault->end = UNICYCLE_AXES;
        break;
    case EVERY_IMU:
        fault->end = robot->imu_count;
        break;
    case ONE_IMU:
        if (imu_number < 1 || imu_number > robot->imu_count) {
            return unicycle_fail(error, "fault '%s': the robot has imu1 to imu%zu", text,
                                 robot->imu_count);
        }
        fault->first = imu_number - 1;
        fault->end = imu_number;
        break;
    }
    return true;
}

static bool parse(const unicycle_robot *robot, const char *text, parsed_fault *fault,
                  unicycle_error *error) {
    char name[32] = "";
    const size_t length = strcspn(text, "=");
    memcpy(name, text, length < sizeof name ? length : 0);
    size_t imu_number = 0;
    if (strncmp(name, "imu", 3) == 0 && name[3] >= '0' && name[3] <= '9') {
        imu_number = (size_t)(name[3] - '0');
        name[3] = 'N';
    }
    *fault = (parsed_fault){0};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (strcmp(name, kinds[i].name) == 0) {
            fault->kind = &kinds[i];
            return choose_targets(robot, text, imu_number, fault, error) &&
                   parse_value(text, fault, error);
        }
    }
    for (size_t i = 0; i < COUNT_OF(miswirings); i++) {
        if (strcmp(name, miswirings[i].name) == 0) {
            fault->miswiring = &miswirings[i];
            return text[length] == '\0' || unicycle_fail(error, "fault '%s' takes no value", name);
        }
    }
    return refuse_name(text, error);
}

/* The counters carry on from where they stand, as a timer's would. */
static void miswire(unicycle_world *world, const wiring_fault *fault) {
    const uint16_t before[UNICYCLE_AXES] = {unicycle_world_encoder(world, 0),
                                            unicycle_world_encoder(world, 1)};
    bool *flag = (bool *)((char *)world + fault->flag_offset);
    *flag = !*flag;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        uint16_t *offset = &world->harness.encoder_offset[i];
        *offset = (uint16_t)(*offset + before[i] - unicycle_world_encoder(world, i));
    }
}

bool unicycle_world_check_fault(const unicycle_robot *robot, const char *fault,
                                unicycle_error *error) {
    parsed_fault parsed;
    return parse(robot, fault, &parsed, error);
}

bool unicycle_world_check_physics(unicycle_physics_kind physics, const char *fault,
                                  unicycle_error *error) {
    if (physics == UNICYCLE_PHYSICS_BUILTIN && strncmp(fault, SLIPPERY, strlen(SLIPPERY)) == 0) {
        return unicycle_fail(error, "fault '%s' needs MuJoCo: the built-in wheel cannot slip",
                             fault);
    }
    return true;
}

bool unicycle_world_fault(unicycle_world *world, const char *fault, unicycle_error *error) {
    const unicycle_physics_kind physics =
        world->mujoco != NULL ? UNICYCLE_PHYSICS_MUJOCO : UNICYCLE_PHYSICS_BUILTIN;
    parsed_fault parsed;
    if (!parse(&world->plant.robot, fault, &parsed, error) ||
        !unicycle_world_check_physics(physics, fault, error)) {
        return false;
    }
    unicycle_world_begin_change(world);
    if (parsed.miswiring != NULL) {
        miswire(world, parsed.miswiring);
    }
    for (size_t i = parsed.first; parsed.kind != NULL && i < parsed.end; i++) {
        parsed.kind->action(world, i, parsed.value);
    }
    unicycle_world_end_change(world);
    return true;
}
