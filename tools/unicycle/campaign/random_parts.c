#include "campaign/random_parts.h"

#include "support/units.h"
#include "world/noise.h"
#include "world/step_limit.h"

#define PARTS_STREAM 200 /* of the seed, beyond those of the simulator */

/* A motor that is slower than this has gears. */
#define FASTEST_GEARMOTOR_RADPS 100.0

typedef struct range {
    double low, high;
} range;

typedef struct part_ranges {
    range winding_time_s, dead_band_duty, backlash_deg, friction_of_stall, load_friction;
    range rotor_time_s[UNICYCLE_AXES]; /* its inertia, times no-load speed over stall torque */
    range supply_sag, mast_hz, imbalance_m, low_pass_hz, latency_s;
} part_ranges;

static const part_ranges gearmotor = {
    .winding_time_s = {0.2e-3, 0.7e-3},
    .backlash_deg = {0.5, 2.0},
    .friction_of_stall = {0.03, 0.08},
    .load_friction = {0.1, 0.3},
    .rotor_time_s = {{0.01273, 0.03818}, {0.021, 0.066}},
    .supply_sag = {0.0, 0.15},
    .mast_hz = {30.0, 80.0},
    .imbalance_m = {0.0, 0.5e-3},
    .low_pass_hz = {20.0, 45.0},
    .latency_s = {0.002, 0.006},
};

static const part_ranges direct_drive = {
    .dead_band_duty = {0.0, 0.03},
    .supply_sag = {0.0, 0.05},
    .mast_hz = {60.0, 150.0},
    .imbalance_m = {0.0, 0.2e-3},
    .low_pass_hz = {40.0, 120.0},
    .latency_s = {0.001, 0.004},
};

static double draw(uint64_t *random, range from) {
    return noise_between(random, from.low, from.high);
}

static void draw_wheel(uint64_t *random, const part_ranges *ranges, size_t index,
                       unicycle_robot_wheel *wheel) {
    wheel->winding_time_s = draw(random, ranges->winding_time_s);
    wheel->dead_band_duty = draw(random, ranges->dead_band_duty);
    wheel->rotor_inertia_kgm2 = draw(random, ranges->rotor_time_s[index]) * wheel->stall_torque_nm /
                                wheel->no_load_speed_radps;
    wheel->backlash_rad = draw(random, ranges->backlash_deg) * UNICYCLE_RAD_PER_DEG;
    wheel->load_friction = draw(random, ranges->load_friction);
    wheel->stiction = 0.5;
    if (ranges->friction_of_stall.high > 0.0) {
        wheel->friction_nm = draw(random, ranges->friction_of_stall) * wheel->stall_torque_nm;
    }
}

unicycle_robot random_parts_draw(const unicycle_robot *robot, uint32_t seed) {
    const part_ranges *ranges =
        robot->wheels[UNICYCLE_REACTION].no_load_speed_radps < FASTEST_GEARMOTOR_RADPS
            ? &gearmotor
            : &direct_drive;
    uint64_t random = noise_stream(seed, PARTS_STREAM);
    unicycle_robot drawn = *robot;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        draw_wheel(&random, ranges, i, &drawn.wheels[i]);
    }
    drawn.supply_sag = draw(&random, ranges->supply_sag);
    drawn.mast_hz = draw(&random, ranges->mast_hz);
    if (!unicycle_mast_holds(&drawn)) {
        drawn.mast_hz = 0.0; /* the flywheel is so near the axle that there is none to speak of */
    }
    drawn.imbalance_m = draw(&random, ranges->imbalance_m);
    drawn.balance_error_rad = UNICYCLE_RAD_PER_DEG;
    drawn.release_error_rad = 0.01;
    drawn.release_error_radps = 0.02;

    const double low_pass_hz = draw(&random, ranges->low_pass_hz);
    const double latency_s = draw(&random, ranges->latency_s);
    for (unicycle_robot_imu *imu = drawn.imus; imu < drawn.imus + drawn.imu_count; imu++) {
        imu->low_pass_hz = low_pass_hz;
        imu->latency_s = latency_s;
        imu->mounting_error_rad = UNICYCLE_RAD_PER_DEG;
        imu->scale_error = 0.02;
        imu->accel_bias_mps2 = 0.2;
    }
    return drawn;
}
