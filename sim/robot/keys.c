#include "robot/keys.h"

#include "support/units.h"

#include <math.h>
#include <stddef.h>
#include <strings.h>

/* Where a key belongs and where its value goes. */
#define PLACE(first, last, field, step)                                                            \
    .first_section = (first), .last_section = (last),                                              \
    .offset = offsetof(unicycle_robot_file, field), .stride = (step)
#define IN(section, field) PLACE(SECTION_##section, SECTION_##section, robot.field, 0)
#define IN_WHEELS(field)                                                                           \
    PLACE(SECTION_REACTION_WHEEL, SECTION_ROLLING_WHEEL, robot.wheels[0].field,                    \
          sizeof(unicycle_robot_wheel))
#define IN_IMUS(field)                                                                             \
    PLACE(SECTION_IMU1, SECTION_COUNT - 1, robot.imus[0].field, sizeof(unicycle_robot_imu))

#define RANGE(type, lowest, highest) .kind = KEY_##type, .low = (lowest), .high = (highest)
#define CHOICE(names) .kind = KEY_CHOICE, .choices = (names)
#define REQUIRED .required = true
#define FLAW .flaw = true
#define IN_OTHER_UNIT(size) .unit = (size), .is_alternative = true

/* The units of motors' data sheets. A kilogram of force is 9.80665 N by definition. */
#define RADPS_PER_RPM (UNICYCLE_RAD_PER_TURN / 60.0)
#define NM_PER_KGCM 0.0980665

static const char *const layouts[] = {
    [UNICYCLE_LAYOUT_AXES] = "axes", [UNICYCLE_LAYOUT_PUBLISHED] = "published", NULL};
static const char *const critics[] = {[UNICYCLE_CRITIC_TRANSITION] = "transition",
                                      [UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE] = "temporal_difference",
                                      NULL};
static const char *const drives[] = {[UNICYCLE_DRIVE_BRAKE] = "brake",
                                     [UNICYCLE_DRIVE_COAST] = "coast",
                                     [UNICYCLE_DRIVE_TORQUE] = "torque",
                                     NULL};
static const char *const imu_models[] = {
    [UNICYCLE_IMU_DEFAULT] = "default",   [UNICYCLE_IMU_GY25T] = "gy25t",
    [UNICYCLE_IMU_GY95T] = "gy95t",       [UNICYCLE_IMU_MPU6050] = "mpu6050",
    [UNICYCLE_IMU_ICM20948] = "icm20948", NULL};
static const char *const stand_ups[] = {[UNICYCLE_STAND_UP_OFF] = "off",
                                        [UNICYCLE_STAND_UP_BUTTON] = "button",
                                        [UNICYCLE_STAND_UP_AUTOMATIC] = "automatic",
                                        NULL};

const char *const unicycle_robot_sections[SECTION_COUNT] = {
    "robot", "chassis", "reaction_wheel", "rolling_wheel", "ground", "person", "imu1",
    "imu2",  "imu3",    "imu4",           "imu5",          "imu6",   "imu7",   "imu8",
};

const unicycle_robot_key unicycle_robot_keys[] = {
    {"format", PLACE(SECTION_ROBOT, SECTION_ROBOT, format, 0), RANGE(COUNT, 1, 1e9)},
    {"name", IN(ROBOT, name), RANGE(TEXT, 0, sizeof(((unicycle_robot *)0)->name) - 1)},
    {"period_s", IN(ROBOT, period_s), RANGE(NUMBER, 0.001, 0.02), REQUIRED},
    {"safety_angle_rad", IN(ROBOT, safety_angle_rad), RANGE(NUMBER, 0.01, 1.5), REQUIRED},
    {"layout", IN(ROBOT, layout), CHOICE(layouts)},
    {"critic", IN(ROBOT, critic), CHOICE(critics)},
    {"episode_limit_s", IN(ROBOT, episode_limit_s), RANGE(NUMBER, 0, 86400)},
    {"log_period_s", IN(ROBOT, log_period_s), RANGE(NUMBER, 0, 60)},
    {"probe_duty", IN(ROBOT, probe_duty), RANGE(NUMBER, 0, 0.5)},
    {"max_speed_mps", IN(ROBOT, max_speed_mps), RANGE(NUMBER, 0.01, 10)},
    {"fence_m", IN(ROBOT, fence_m), RANGE(NUMBER, 0, 1e6)},
    {"limits_are_ceilings", IN(ROBOT, limits_are_ceilings), .kind = KEY_FLAG},
    {"stand_up", IN(ROBOT, stand_up), CHOICE(stand_ups)},
    {"stand_up_tries", IN(ROBOT, stand_up_tries), RANGE(COUNT, 1, 10)},
    {"pwm_hz", IN(ROBOT, pwm_hz), RANGE(NUMBER, 100, 40000)},
    {"battery_v", IN(ROBOT, battery_v), RANGE(NUMBER, 1, 1000)},
    {"battery_low_v", IN(ROBOT, battery_low_v), RANGE(NUMBER, 1, 1000)},
    {"battery_warning_v", IN(ROBOT, battery_warning_v), RANGE(NUMBER, 1, 1000)},
    {"supply_sag", IN(ROBOT, supply_sag), RANGE(NUMBER, 0, 0.45), FLAW},

    {"mass_kg", IN(CHASSIS, chassis_mass_kg), RANGE(NUMBER, 0.001, 200), REQUIRED},
    {"above_axle_m", IN(CHASSIS, chassis_above_axle_m), RANGE(NUMBER, -3, 3), REQUIRED},
    {"inertia_kgm2", IN(CHASSIS, chassis_inertia_kgm2), RANGE(VECTOR, 1e-9, 100), REQUIRED},
    {"rest_roll_deg", IN(CHASSIS, rest_rad[UNICYCLE_ROLL]), RANGE(NUMBER, 6, 80),
     .unit = UNICYCLE_RAD_PER_DEG},
    {"rest_pitch_deg", IN(CHASSIS, rest_rad[UNICYCLE_PITCH]), RANGE(NUMBER, 6, 80),
     .unit = UNICYCLE_RAD_PER_DEG},

    {"mass_kg", IN_WHEELS(mass_kg), RANGE(NUMBER, 0.001, 100), REQUIRED},
    {"above_axle_m", IN(REACTION_WHEEL, wheels[0].above_axle_m), RANGE(NUMBER, -3, 3), REQUIRED},
    {"radius_m", IN(ROLLING_WHEEL, wheel_radius_m), RANGE(NUMBER, 0.002, 1), REQUIRED},
    {"spin_inertia_kgm2", IN_WHEELS(spin_inertia_kgm2), RANGE(NUMBER, 1e-9, 100), REQUIRED},
    {"transverse_inertia_kgm2", IN_WHEELS(transverse_inertia_kgm2), RANGE(NUMBER, 1e-9, 100),
     REQUIRED},
    {"stall_torque_nm", IN_WHEELS(stall_torque_nm), RANGE(NUMBER, 1e-4, 1000), REQUIRED},
    {"stall_torque_kgcm", IN_WHEELS(stall_torque_nm), RANGE(NUMBER, 0.0011, 1e4),
     IN_OTHER_UNIT(NM_PER_KGCM)},
    {"stall_current_a", IN_WHEELS(stall_current_a), RANGE(NUMBER, 0.001, 1000)},
    {"no_load_speed_radps", IN_WHEELS(no_load_speed_radps), RANGE(NUMBER, 0.1, 1e4), REQUIRED},
    {"no_load_speed_rpm", IN_WHEELS(no_load_speed_radps), RANGE(NUMBER, 1, 95000),
     IN_OTHER_UNIT(RADPS_PER_RPM)},
    {"friction_nm", IN_WHEELS(friction_nm), RANGE(NUMBER, 0, 1000), REQUIRED},
    {"friction_kgcm", IN_WHEELS(friction_nm), RANGE(NUMBER, 0, 1e4), IN_OTHER_UNIT(NM_PER_KGCM)},
    {"drive", IN_WHEELS(drive), CHOICE(drives), REQUIRED},
    {"counts_per_turn", IN_WHEELS(counts_per_turn), RANGE(COUNT, 4, 1 << 24), REQUIRED},
    {"motor_reversed", IN_WHEELS(motor_reversed), .kind = KEY_FLAG},
    {"encoder_reversed", IN_WHEELS(encoder_reversed), .kind = KEY_FLAG},
    {"duty_limit", IN_WHEELS(duty_limit), RANGE(NUMBER, 0.01, 1)},
    {"learning_duty_limit", IN_WHEELS(learning_duty_limit), RANGE(NUMBER, 0.01, 1)},
    {"winding_time_s", IN_WHEELS(winding_time_s), RANGE(NUMBER, 0, 0.05), FLAW},
    {"dead_band_duty", IN_WHEELS(dead_band_duty), RANGE(NUMBER, 0, 0.9), FLAW},
    {"rotor_inertia_kgm2", IN_WHEELS(rotor_inertia_kgm2), RANGE(NUMBER, 0, 100), FLAW},
    {"backlash_deg", IN_WHEELS(backlash_rad), RANGE(NUMBER, 0, 30), FLAW,
     .unit = UNICYCLE_RAD_PER_DEG},
    {"gear_stiffness_nm_per_rad", IN_WHEELS(gear_stiffness_nm_per_rad), RANGE(NUMBER, 0.001, 1e6)},
    {"stiction", IN_WHEELS(stiction), RANGE(NUMBER, 0, 5), FLAW},
    {"load_friction", IN_WHEELS(load_friction), RANGE(NUMBER, 0, 0.9), FLAW},
    {"mast_hz", IN(REACTION_WHEEL, mast_hz), RANGE(NUMBER, 5, 1000)},
    {"imbalance_m", IN(REACTION_WHEEL, imbalance_m), RANGE(NUMBER, 0, 0.01), FLAW},

    {"friction", IN(GROUND, ground_friction), RANGE(NUMBER, 0, 100), REQUIRED},
    {"spin_friction_m", IN(GROUND, spin_friction_m), RANGE(NUMBER, 0, 1), REQUIRED},
    {"belt_stiffness_nm_per_rad", IN(GROUND, belt_stiffness_nm_per_rad), RANGE(NUMBER, 0, 1e4)},

    {"balance_error_deg", IN(PERSON, balance_error_rad), RANGE(NUMBER, 0, 10), FLAW,
     .unit = UNICYCLE_RAD_PER_DEG},
    {"release_error_rad", IN(PERSON, release_error_rad), RANGE(NUMBER, 0, 0.1), FLAW},
    {"release_error_radps", IN(PERSON, release_error_radps), RANGE(NUMBER, 0, 1), FLAW},

    {"model", IN_IMUS(model), CHOICE(imu_models)},
    {"position_m", IN_IMUS(position_m), RANGE(VECTOR, -3, 3), REQUIRED},
    {"axes", IN_IMUS(axes), .kind = KEY_AXES, REQUIRED},
    {"rotation_deg", PLACE(SECTION_IMU1, SECTION_COUNT - 1, rotation_deg, sizeof(double[3])),
     RANGE(VECTOR, -360, 360)},
    {"rotation_to_imu1_deg",
     PLACE(SECTION_IMU1 + 1, SECTION_COUNT - 1, rotation_to_imu1_deg[1], sizeof(double[3])),
     RANGE(VECTOR, -360, 360)},
    {"rate_hz", IN_IMUS(rate_hz), RANGE(NUMBER, 10, 10000), REQUIRED},
    {"latency_s", IN_IMUS(latency_s), RANGE(NUMBER, 0, 0.05)},
    {"accel_noise_mps2", IN_IMUS(accel_noise_mps2), RANGE(NUMBER, 0, 10), REQUIRED},
    {"gyro_noise_radps", IN_IMUS(gyro_noise_radps), RANGE(NUMBER, 0, 1), REQUIRED},
    {"gyro_bias_radps", IN_IMUS(gyro_bias_radps), RANGE(NUMBER, 0, 1), REQUIRED},
    {"accel_range_g", IN_IMUS(accel_range_mps2), RANGE(NUMBER, 1.5, 400),
     .unit = UNICYCLE_MPS2_PER_G},
    {"gyro_range_degps", IN_IMUS(gyro_range_radps), RANGE(NUMBER, 100, 20000),
     .unit = UNICYCLE_RAD_PER_DEG},
    {"accel_offset_mps2", IN_IMUS(accel_offset_mps2), RANGE(VECTOR, -5, 5)},
    {"accel_scale", IN_IMUS(accel_scale), RANGE(VECTOR, 0.5, 2)},
    {"gyro_offset_radps", IN_IMUS(gyro_offset_radps), RANGE(VECTOR, -1, 1)},
    {"low_pass_hz", IN_IMUS(low_pass_hz), RANGE(NUMBER, 1, 5000)},
    {"mounting_error_deg", IN_IMUS(mounting_error_rad), RANGE(NUMBER, 0, 20), FLAW,
     .unit = UNICYCLE_RAD_PER_DEG},
    {"scale_error", IN_IMUS(scale_error), RANGE(NUMBER, 0, 0.1), FLAW},
    {"accel_bias_mps2", IN_IMUS(accel_bias_mps2), RANGE(NUMBER, 0, 2), FLAW},
    {.name = NULL},
};

_Static_assert(sizeof unicycle_robot_keys <= MAX_KEYS * sizeof(unicycle_robot_key), "MAX_KEYS");
_Static_assert(sizeof(unicycle_drive) == sizeof(unsigned), "choices are stored as unsigned");

/* The decimal number that a float constant was written as: 0.1 rather than 0.100000001. */
static double as_written(float value) {
    return round((double)value * 1e6) / 1e6;
}

unicycle_robot_file unicycle_robot_file_default(void) {
    const unicycle_config config = unicycle_config_default();
    const unicycle_tuning *tuning = &config.settings.tuning;
    unicycle_robot_file file = {
        .format = UNICYCLE_ROBOT_FORMAT,
        .robot = {.name = "robot",
                  .layout = config.layout,
                  .critic = config.critic,
                  .episode_limit_s = as_written(tuning->episode_limit_s),
                  .log_period_s = as_written(tuning->log_period_s),
                  .probe_duty = as_written(tuning->probe_duty),
                  .max_speed_mps = as_written(tuning->max_speed_mps)},
    };
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        file.robot.wheels[i].stall_current_a = 2.0;
        file.robot.wheels[i].duty_limit = as_written(tuning->duty_limit[i]);
    }
    for (size_t i = 0; i < UNICYCLE_MAX_IMUS; i++) {
        file.robot.imus[i] = (unicycle_robot_imu){
            .latency_s = 0.001,
            .accel_range_mps2 = 16.0 * UNICYCLE_MPS2_PER_G,
            .gyro_range_radps = 2000.0 * UNICYCLE_RAD_PER_DEG,
            .accel_scale = {1.0, 1.0, 1.0},
        };
    }
    return file;
}

bool unicycle_robot_key_belongs(const unicycle_robot_key *key, int section) {
    return section >= key->first_section && section <= key->last_section;
}

const unicycle_robot_key *unicycle_robot_key_find(const char *name, int section) {
    for (const unicycle_robot_key *key = unicycle_robot_keys; key->name; key++) {
        if (unicycle_robot_key_belongs(key, section) && strcasecmp(key->name, name) == 0) {
            return key;
        }
    }
    return NULL;
}

size_t unicycle_robot_key_index(const unicycle_robot_key *key) {
    return (size_t)(key - unicycle_robot_keys) - key->is_alternative;
}

void *unicycle_robot_key_value(const unicycle_robot_key *key, int section,
                               unicycle_robot_file *file) {
    return (char *)file + key->offset + (size_t)(section - key->first_section) * key->stride;
}
