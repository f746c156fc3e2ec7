#include "campaign/random_robots.h"

#include "campaign/jobs.h"
#include "campaign/random_parts.h"
#include "support/output_file.h"
#include "support/units.h"
#include "world/noise.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define MIN_FACTOR 0.6
#define MAX_FACTOR 1.6
#define MAX_LATENCY_S 0.010
enum {
    MAX_REDRAWS = 1000,      /* of a part, until it could exist */
    MAX_DRAWS_PER_ROBOT = 20 /* of whole robots, until enough can be balanced */
};

static void rescale(uint64_t *random, double *value) {
    *value *= noise_between(random, MIN_FACTOR, MAX_FACTOR);
}

/* No moment of inertia of a body exceeds the sum of the other two. */
static void vary_chassis_inertia(uint64_t *random, double inertia_kgm2[3]) {
    for (int draw = 0; draw < MAX_REDRAWS; draw++) {
        double drawn[3];
        for (size_t i = 0; i < 3; i++) {
            drawn[i] = inertia_kgm2[i];
            rescale(random, &drawn[i]);
        }
        if (2.0 * fmax(drawn[0], fmax(drawn[1], drawn[2])) <= drawn[0] + drawn[1] + drawn[2]) {
            memcpy(inertia_kgm2, drawn, sizeof drawn);
            return;
        }
    }
}

/* Its mass lies within its radius, its motor can turn it, and its counter can follow. */
static bool wheel_could_exist(const unicycle_robot_wheel *wheel, double radius_m, double period_s) {
    const double turns_per_tick = wheel->no_load_speed_radps * period_s / UNICYCLE_RAD_PER_TURN;
    return wheel->spin_inertia_kgm2 <= 2.0 * wheel->transverse_inertia_kgm2 &&
           wheel->spin_inertia_kgm2 <= wheel->mass_kg * radius_m * radius_m &&
           wheel->friction_nm < wheel->stall_torque_nm &&
           turns_per_tick * wheel->counts_per_turn <= INT16_MAX;
}

static void vary_wheel(uint64_t *random, unicycle_robot *robot, size_t index) {
    /* The file does not give the reaction wheel's radius. */
    const double radius_m = index == UNICYCLE_ROLLING ? robot->wheel_radius_m : HUGE_VAL;
    unicycle_robot_wheel *wheel = &robot->wheels[index];
    wheel->motor_reversed = noise_uniform(random) < 0.0;
    for (int draw = 0; draw < MAX_REDRAWS; draw++) {
        unicycle_robot_wheel drawn = *wheel;
        rescale(random, &drawn.mass_kg);
        rescale(random, &drawn.above_axle_m);
        rescale(random, &drawn.spin_inertia_kgm2);
        rescale(random, &drawn.transverse_inertia_kgm2);
        rescale(random, &drawn.stall_torque_nm);
        rescale(random, &drawn.no_load_speed_radps);
        rescale(random, &drawn.friction_nm);
        if (wheel_could_exist(&drawn, radius_m, robot->period_s)) {
            *wheel = drawn;
            return;
        }
    }
}

static unicycle_robot variant(const campaign *study, size_t draw) {
    const unicycle_robot *original = &study->robots[draw % study->robot_count];
    uint64_t random = noise_stream(~(uint64_t)study->first_seed, draw);
    unicycle_robot robot = *original;
    snprintf(robot.name, sizeof robot.name, "%.40s-%zu", original->name, draw + 1);
    rescale(&random, &robot.chassis_mass_kg);
    rescale(&random, &robot.chassis_above_axle_m);
    vary_chassis_inertia(&random, robot.chassis_inertia_kgm2);
    vary_wheel(&random, &robot, UNICYCLE_REACTION);
    vary_wheel(&random, &robot, UNICYCLE_ROLLING);
    const double latency_s = noise_between(&random, 0.0, MAX_LATENCY_S);
    for (size_t imu = 0; imu < robot.imu_count; imu++) {
        robot.imus[imu].latency_s = latency_s;
    }
    return robot;
}

/* Draws that are tried together. */
typedef struct batch {
    const campaign *study;
    size_t first_draw;
    bool *stands;
} batch;

static bool try_draw(void *context, size_t index, unicycle_error *error) {
    const batch *draws = context;
    const campaign *study = draws->study;
    const unicycle_robot robot = variant(study, draws->first_draw + index);
    double score = 0.0;
    for (size_t i = 0; i < study->physics_count && !isnan(score); i++) {
        const trial_setup setup = {
            .robot = &robot, .physics = study->physics[i], .seed = study->first_seed};
        if (!trial_design_score(&setup, &robot, &score, error)) {
            return false;
        }
    }
    draws->stands[index] = !isnan(score);
    return true;
}

/* Each batch is as large as the number still missing, so no draw is tried in vain. */
static bool fill(campaign *study, unicycle_robot *kept, size_t count, batch *draws,
                 unicycle_error *error) {
    for (size_t found = 0; found < count;) {
        if (draws->first_draw >= MAX_DRAWS_PER_ROBOT * count) {
            return unicycle_fail(error, "only %zu of %zu random robots could be balanced at all",
                                 found, draws->first_draw);
        }
        const job_list jobs = {"drawing robots", count - found, try_draw, draws};
        if (!jobs_run(&jobs, study->threads, error)) {
            return false;
        }
        for (size_t i = 0; i < jobs.count; i++) {
            if (draws->stands[i]) {
                kept[found++] = variant(study, draws->first_draw + i);
            }
        }
        draws->first_draw += jobs.count;
    }
    study->dropped = draws->first_draw - count;
    return true;
}

bool random_robots_draw(campaign *study, size_t count, unicycle_error *error) {
    unicycle_robot *kept = calloc(count, sizeof *kept);
    batch draws = {.study = study, .stands = calloc(count, sizeof(bool))};
    const bool ok = kept && draws.stands ? fill(study, kept, count, &draws, error)
                                         : unicycle_fail(error, "out of memory");
    free(draws.stands);
    free(study->robots);
    study->robots = kept;
    study->robot_count = ok ? count : 0;
    study->random = true;
    return ok;
}

static bool write_robot(const unicycle_robot *robot, const char *folder,
                        const unicycle_operands *inputs, unicycle_error *error) {
    char path[PATH_MAX];
    if ((size_t)snprintf(path, sizeof path, "%s/%s.ini", folder, robot->name) >= sizeof path) {
        return unicycle_fail(error, "%.100s...: the name is too long", folder);
    }
    for (size_t i = 0; i < inputs->count; i++) {
        if (!unicycle_output_spares(path, inputs->items[i], error)) {
            return false;
        }
    }
    unicycle_output_file file;
    if (!unicycle_output_open(&file, path, error)) {
        return false;
    }
    unicycle_robot_write(file.stream, robot);
    return unicycle_output_commit(&file, error);
}

static bool write_draws(const campaign *study, const unicycle_robot *robot, const char *folder,
                        const unicycle_operands *inputs, unicycle_error *error) {
    bool ok = true;
    for (uint32_t i = 0; ok && i < study->seeds; i++) {
        const uint32_t seed = study->first_seed + i;
        unicycle_robot drawn = random_parts_draw(robot, seed);
        snprintf(drawn.name, sizeof drawn.name, "%.47s-seed%lu", robot->name, (unsigned long)seed);
        ok = write_robot(&drawn, folder, inputs, error);
    }
    return ok;
}

bool random_robots_write(const campaign *study, const char *folder, const unicycle_operands *inputs,
                         unicycle_error *error) {
    if (mkdir(folder, S_IRWXU | S_IRWXG | S_IRWXO) != 0 && errno != EEXIST) {
        return unicycle_fail(error, "%s: cannot make the folder: %s", folder, strerror(errno));
    }
    for (size_t i = 0; i < study->robot_count; i++) {
        const unicycle_robot *robot = &study->robots[i];
        if ((study->random && !write_robot(robot, folder, inputs, error)) ||
            (study->kind == TRIAL_PARTS && !write_draws(study, robot, folder, inputs, error))) {
            return false;
        }
    }
    return true;
}
