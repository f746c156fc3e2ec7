/* avr_mega SKETCH.elf ROBOT.ini [OPTIONS]: an emulated Mega 2560 on a simulated robot.
 *
 * It takes the options of a run of `unicycle sim`, and prints the sketch's serial output and then
 * a line of JSON. With `--hold` a hand only holds the robot at the `--lean`, and nobody arms it.
 * `--no-imu` leaves the sensor off the bus. `--hang` hangs the sketch when the run is over, and
 * goes on for a quarter of a second. */
#include "support/units.h"
#include "wiring.h"

#include <stdio.h>

/* The robot file's latency includes the tick, which here takes its own time. */
#define SENSOR_LATENCY_S 0.002
#define PERSON_STEP_US 5000U
#define HANG_US 250000U
#define IMU_ADDRESS 0x68
#define NO_ADDRESS 0x7F

typedef struct bench {
    unicycle_plan plan;
    bool hold, no_imu, hang;
    chip mega;
    wiring wires;
    unicycle_scenario person;
} bench;

static const unicycle_option own_options[] = {
    {"hold", unicycle_set_flag, offsetof(bench, hold)},
    {"no-imu", unicycle_set_flag, offsetof(bench, no_imu)},
    {"hang", unicycle_set_flag, offsetof(bench, hang)},
    {0},
};

static bool run_for(bench *self, uint64_t duration_us, unicycle_error *error) {
    const uint64_t end_us = chip_now_us(&self->mega) + duration_us;
    while (chip_now_us(&self->mega) < end_us) {
        if (!chip_run(&self->mega, chip_now_us(&self->mega) + WIRING_STEP_US, error)) {
            return false;
        }
        if (self->mega.avr->state == cpu_Done) {
            return unicycle_fail(error, "the sketch has ended");
        }
        wiring_step(&self->wires, &self->person);
    }
    return true;
}

static bool follow_plan(bench *self, unicycle_error *error) {
    unicycle_scenario_start(&self->person, &self->plan, self->wires.world);
    while (!unicycle_scenario_over(&self->person)) {
        if (!run_for(self, PERSON_STEP_US, error)) {
            return false;
        }
        unicycle_scenario_watch(&self->person, chip_now_us(&self->mega), &self->wires.outputs);
        while (unicycle_scenario_act(&self->person) != NULL) {
        }
    }
    return true;
}

static bool hold(bench *self, unicycle_error *error) {
    const double *lean_rad = self->plan.lean_rad;
    unicycle_world_hold(self->wires.world, lean_rad[0], lean_rad[1], true, 0.0);
    return run_for(self, unicycle_microseconds(self->plan.seconds), error);
}

/* The next instruction becomes a jump to itself. */
static bool hang(bench *self, unicycle_error *error) {
    avr_t *avr = self->mega.avr;
    avr->pc = avr->flashend - 1;
    avr->flash[avr->pc] = 0xFF;
    avr->flash[avr->pc + 1] = 0xCF;
    return run_for(self, HANG_US, error);
}

static void print_result(const bench *self) {
    const unicycle_score *score = &self->person.score;
    const wiring *wires = &self->wires;
    const tick_times *times = &wires->times;
    printf("\n{\"seconds\": %.3f, \"falls\": %u, \"other_disarms\": %u, \"late_tilt_deg\": %.3f, ",
           self->hold ? 0.0 : unicycle_scenario_seconds(&self->person), score->falls,
           score->other_disarms, unicycle_tilt_rms_deg(&score->late_tilt));
    printf("\"motors_on\": %d, \"battery_led\": %d, ", wires->outputs.motors_on,
           wires->battery_led);
    printf("\"mean_tick_ms\": %.2f, \"longest_tick_ms\": %.2f, ",
           times->count > 0 ? 1e-3 * (double)times->total_us / times->count : 0.0,
           1e-3 * (double)times->longest_us);
    printf("\"stack_bytes\": %u, \"spare_bytes\": %u}\n", chip_stack_bytes(&self->mega),
           chip_spare_bytes(&self->mega));
}

static bool run(int argc, char **argv, unicycle_error *error) {
    static bench self;
    self.plan = unicycle_plan_default();
    const unicycle_option_group groups[] = {
        {unicycle_plan_options, &self.plan}, {own_options, &self}, {0}};
    unicycle_operands files;
    unicycle_robot robot;
    if (!unicycle_options_parse(argc, argv, groups, &files, error)) {
        return false;
    }
    if (files.count != 2) {
        return unicycle_fail(error, "usage: avr_mega SKETCH.elf ROBOT.ini [OPTIONS]");
    }
    if (!unicycle_robot_read(files.items[1], &robot, error) ||
        !unicycle_plan_check(&self.plan, &robot, error) ||
        !chip_open(&self.mega, 0, files.items[0], error)) {
        return false;
    }
    robot.imus[0].latency_s = SENSOR_LATENCY_S;
    unicycle_world *world = unicycle_plan_world(&self.plan, &robot, error);
    if (world == NULL) {
        return false;
    }
    wiring_connect(&self.wires, &self.mega, world, self.no_imu ? NO_ADDRESS : IMU_ADDRESS);
    const bool ran = (self.hold ? hold(&self, error) : follow_plan(&self, error)) &&
                     (!self.hang || hang(&self, error));
    if (ran) {
        print_result(&self);
    }
    unicycle_world_destroy(world);
    return ran;
}

int main(int argc, char **argv) {
    unicycle_error error;
    if (run(argc, argv, &error)) {
        return 0;
    }
    fprintf(stderr, "error: %s\n", error.text);
    return 1;
}
