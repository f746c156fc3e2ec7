#include "parts/imu_module.h"

#include "support/units.h"

#include <string.h>

#define START_UP_NS (30 * MILLISECOND)

enum {
    COMMAND_SAVE = 0x55,
    STOCK_RATE = 1,     /* 50 Hz */
    STOCK_RANGES = 0x0F /* 16 g and 2000 deg/s */
};

static const double rates_hz[] = {10.0, 50.0, 100.0, 200.0};

static void apply_settings(const imu_module *self) {
    const uint8_t ranges = self->registers[IMU_RANGES];
    unicycle_world_advance(self->world, self->time->now_ns / MICROSECOND);
    unicycle_world_configure_imu(self->world, self->index, rates_hz[self->registers[IMU_RATE]],
                                 (2 << field(ranges, 2, 2)) * UNICYCLE_MPS2_PER_G,
                                 (250 << field(ranges, 0, 2)) * UNICYCLE_RAD_PER_DEG);
}

static void put_vector(imu_module *self, unsigned first, const int16_t counts[3]) {
    for (unsigned i = 0; i < 3; i++) {
        const uint16_t word = (uint16_t)counts[i];
        self->registers[first + 2 * i + self->big_endian] = (uint8_t)word;
        self->registers[first + 2 * i + !self->big_endian] = (uint8_t)(word >> 8);
    }
}

static void wait_for_sample(imu_module *self) {
    timeline_set(self->time, &self->alarm,
                 unicycle_world_next_sample_us(self->world, self->index) * MICROSECOND);
}

static void on_sample_due(void *owner) {
    imu_module *self = owner;
    unicycle_world_advance(self->world, self->time->now_ns / MICROSECOND);
    const unicycle_raw_sample *sample = unicycle_world_imu(self->world, self->index);
    self->silent = sample->time_us * MICROSECOND == self->sampled_ns;
    self->sampled_ns = sample->time_us * MICROSECOND;
    put_vector(self, IMU_ACCEL, sample->accel);
    put_vector(self, IMU_GYRO, sample->gyro);
    if (self->sampled != NULL && imu_module_responds(self)) {
        self->sampled(self->owner);
    }
    wait_for_sample(self);
}

void imu_module_connect(imu_module *self) {
    self->alarm = (timeline_alarm){.ring = on_sample_due, .owner = self};
    self->ready_ns = NEVER;
    self->saved[0] = IMU_ADDRESS;
    self->saved[IMU_RATE] = STOCK_RATE;
    self->saved[IMU_RANGES] = STOCK_RANGES;
}

void imu_module_power_on(imu_module *self) {
    memcpy(self->registers, self->saved, sizeof self->saved);
    self->ready_ns = self->time->now_ns + START_UP_NS;
    apply_settings(self);
    wait_for_sample(self);
}

bool imu_module_responds(const imu_module *self) {
    return self->time->now_ns >= self->ready_ns && !self->silent;
}

bool imu_module_write(imu_module *self, unsigned index, uint8_t value) {
    if (index >= IMU_ACCEL || (index == IMU_RATE && value >= COUNT_OF(rates_hz))) {
        return false;
    }
    if (index != IMU_COMMAND) {
        self->registers[index] = value;
        apply_settings(self);
    } else if (value == COMMAND_SAVE) {
        memcpy(self->saved, self->registers, sizeof self->saved);
    }
    return true;
}

void imu_module_note_delivery(imu_module *self, imu_delivery delivery) {
    self->delivered[1] = self->delivered[0];
    self->delivered[0] = delivery;
}

uint64_t imu_module_newest_received_ns(const imu_module *self) {
    return self->delivered[self->delivered[0].arrives_ns > self->time->now_ns].sampled_ns;
}
