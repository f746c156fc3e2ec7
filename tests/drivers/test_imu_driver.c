/* The driver against the emulated chips, on a robot that a hand holds still. */
#include "check.h"
#include "invensense/invensense.h"

#include <stdlib.h>
#include <unicycle/imu_driver.h>

enum {
    TICK_US = 5000,
    SECOND = 1000000 / TICK_US,
    SET_UP_TICKS = SECOND / 2
};

#define LEAN_RAD 0.5

typedef struct rig {
    invensense part;
    unicycle_imu_driver driver;
    unicycle_imu_sample sample;
    uint64_t now_us;
    uint64_t origin_us; /* of the driver's clock */
    unsigned writes;
    unsigned transfers_to_lose;
    int ignored_register; /* writes to it are acknowledged and lost */
} rig;

static const invensense_kind kinds[] = {INVENSENSE_MPU6050, INVENSENSE_MPU6500,
                                        INVENSENSE_ICM20948};

/* The nucleo's second IMU, whose axes are the body's. */
static rig open_rig(invensense_kind kind, uint8_t address) {
    char path[4096];
    unicycle_robot robot;
    unicycle_error error;
    snprintf(path, sizeof path, "%s/nucleo.ini", getenv("UNICYCLE_ROBOTS_DIR"));
    assert_true(unicycle_robot_read(path, &robot, &error));
    unicycle_world *world = unicycle_world_create(&robot, UNICYCLE_PHYSICS_BUILTIN, 1, &error);
    assert_non_null(world);
    unicycle_world_hold(world, LEAN_RAD, 0.0, true, 0.0);
    rig self = {.part = {.kind = kind, .address = address, .world = world, .index = 1},
                .ignored_register = -1};
    invensense_power_on(&self.part, 0);
    unicycle_imu_driver_init(
        &self.driver, kind == INVENSENSE_ICM20948 ? &unicycle_icm20948 : &unicycle_mpu6050, 0);
    return self;
}

static void close_rig(rig *self) {
    unicycle_world_destroy(self->part.world);
}

static bool carry_out(rig *self, unicycle_bus_transfer *transfer) {
    invensense *part = &self->part;
    assert_in_range(transfer->count, 1, transfer->is_write ? 1 : UNICYCLE_BUS_MOST_BYTES);
    if (self->transfers_to_lose > 0) {
        self->transfers_to_lose--;
        return false;
    }
    if (!invensense_begin(part, (uint8_t)(transfer->address << 1), self->now_us)) {
        return false;
    }
    invensense_write(part, transfer->first_register);
    if (transfer->is_write) {
        self->writes++;
        if (transfer->first_register != self->ignored_register) {
            invensense_write(part, transfer->bytes[0]);
        }
        return true;
    }
    assert_true(invensense_begin(part, (uint8_t)(transfer->address << 1 | 1), self->now_us));
    for (size_t i = 0; i < transfer->count; i++) {
        transfer->bytes[i] = invensense_read(part);
    }
    return true;
}

/* Returns whether a sample came. */
static bool tick(rig *self) {
    self->now_us += TICK_US;
    const uint64_t time_us = self->origin_us + self->now_us;
    unicycle_world_advance(self->part.world, self->now_us);
    unicycle_bus_transfer *transfer = unicycle_imu_driver_next(&self->driver, time_us);
    if (transfer != NULL) {
        unicycle_imu_driver_finish(&self->driver, carry_out(self, transfer), time_us,
                                   &self->sample);
    }
    return self->sample.time_us == time_us;
}

/* Counts the samples, each of which must show the lean. */
static unsigned run(rig *self, unsigned ticks) {
    unsigned samples = 0;
    for (unsigned i = 0; i < ticks; i++) {
        if (tick(self)) {
            samples++;
            assert_near(self->sample.accel_mps2[0], 0.0, 0.4);
            assert_near(self->sample.accel_mps2[1], GRAVITY_MPS2 * 0.4794, 0.4);
            assert_near(self->sample.accel_mps2[2], GRAVITY_MPS2 * 0.8776, 0.4);
            assert_false(self->sample.clipped);
        }
    }
    return samples;
}

static rig running_rig(invensense_kind kind) {
    rig self = open_rig(kind, 0x68);
    assert_true(run(&self, SET_UP_TICKS) > 0);
    return self;
}

static void fault(const rig *self, const char *name) {
    unicycle_error error;
    assert_true(unicycle_world_fault(self->part.world, name, &error));
}

static void each_chip_is_found_at_either_address_and_gives_a_sample_a_tick(void **state) {
    (void)state;
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        for (uint8_t address = 0x68; address <= 0x69; address++) {
            rig self = open_rig(kinds[k], address);
            self.origin_us = UINT32_MAX - 700000; /* the low half wraps */
            run(&self, SET_UP_TICKS);
            assert_int_equal(run(&self, SECOND), SECOND);
            close_rig(&self);
        }
    }
}

static void a_given_address_is_the_only_one_tried(void **state) {
    (void)state;
    rig self = open_rig(INVENSENSE_MPU6050, 0x68);
    unicycle_imu_driver_init(&self.driver, &unicycle_mpu6050, 0x69);
    assert_int_equal(run(&self, SECOND), 0);
    close_rig(&self);
}

static void the_gyro_adds_up_to_the_angle_turned(void **state) {
    (void)state;
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        rig self = running_rig(kinds[k]);
        unicycle_world_hold(self.part.world, -LEAN_RAD, 0.0, true, 0.5);
        double turned_rad = 0.0;
        for (unsigned i = 0; i < SECOND * 6 / 10; i++) {
            assert_true(tick(&self));
            turned_rad += self.sample.gyro_radps[0] * 1e-6 * TICK_US;
        }
        assert_near(turned_rad, -2.0 * LEAN_RAD, 0.015);
        close_rig(&self);
    }
}

static void the_first_sample_comes_after_the_gyro_has_started(void **state) {
    (void)state;
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        rig self = open_rig(kinds[k], 0x68);
        fault(&self, "gyro-bias=100");
        while (!tick(&self)) {
            assert_true(self.now_us < 1000000);
        }
        assert_near(self.sample.gyro_radps[2], 100.0 * DEGREE, 0.06);
        close_rig(&self);
    }
}

static void a_clipped_reading_is_flagged(void **state) {
    (void)state;
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        rig self = running_rig(kinds[k]);
        fault(&self, "gyro-clip=8");
        assert_true(tick(&self) && self.sample.clipped);
        assert_int_equal(run(&self, 5), 5);
        close_rig(&self);
    }
}

static void relatives_are_taken_and_a_stranger_is_never_written_to(void **state) {
    (void)state;
    const uint8_t identities[] = {0x71, 0x72, 0x73, 0x98, 0x00, 0xFF, 0x47};
    for (size_t i = 0; i < COUNT_OF(identities); i++) {
        rig self = open_rig(INVENSENSE_MPU6500, 0x68);
        self.part.registers[0][117] = identities[i];
        const unsigned samples = run(&self, SECOND);
        assert_true(i < 4 ? samples > 0 : samples + self.writes == 0);
        close_rig(&self);
    }
}

/* The restart is so quick that the bus shows nothing of it. */
static void a_reset_at_any_moment_is_mended_and_scales_no_sample(void **state) {
    (void)state;
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        for (unsigned moment = SECOND / 10; moment < SET_UP_TICKS; moment++) {
            rig self = open_rig(kinds[k], 0x68);
            run(&self, moment);
            invensense_power_on(&self.part, self.now_us);
            self.part.answers_us = 0;
            run(&self, SECOND * 7 / 10);
            assert_int_equal(run(&self, 5), 5);
            close_rig(&self);
        }
    }
}

static void a_range_that_does_not_take_gives_no_samples(void **state) {
    (void)state;
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        rig self = open_rig(kinds[k], 0x68);
        self.ignored_register = kinds[k] == INVENSENSE_ICM20948 ? 0x01 : 0x1B;
        assert_int_equal(run(&self, SECOND), 0);
        self.ignored_register = -1;
        assert_true(run(&self, SET_UP_TICKS) > 0);
        close_rig(&self);
    }
}

static void lost_transfers_cost_only_their_own_samples(void **state) {
    (void)state;
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        rig self = running_rig(kinds[k]);
        self.transfers_to_lose = 6;
        assert_int_equal(run(&self, 20), 14);
        close_rig(&self);
    }
}

static void a_frozen_or_silent_chip_gives_no_samples_until_it_is_back(void **state) {
    (void)state;
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        for (int silent = 0; silent < 2; silent++) {
            rig self = running_rig(kinds[k]);
            fault(&self, silent ? "imu2-silent=1" : "imu2-freeze=1");
            assert_int_equal(run(&self, SECOND - 1), 0);
            run(&self, SET_UP_TICKS);
            assert_int_equal(run(&self, 5), 5);
            close_rig(&self);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_chip_is_found_at_either_address_and_gives_a_sample_a_tick),
        cmocka_unit_test(a_given_address_is_the_only_one_tried),
        cmocka_unit_test(the_gyro_adds_up_to_the_angle_turned),
        cmocka_unit_test(the_first_sample_comes_after_the_gyro_has_started),
        cmocka_unit_test(a_clipped_reading_is_flagged),
        cmocka_unit_test(relatives_are_taken_and_a_stranger_is_never_written_to),
        cmocka_unit_test(a_reset_at_any_moment_is_mended_and_scales_no_sample),
        cmocka_unit_test(a_range_that_does_not_take_gives_no_samples),
        cmocka_unit_test(lost_transfers_cost_only_their_own_samples),
        cmocka_unit_test(a_frozen_or_silent_chip_gives_no_samples_until_it_is_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
