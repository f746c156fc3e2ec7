#include "parts/imus.h"

enum {
    AD0_LOW_ADDRESS = 0x68,
    AD0_HIGH_ADDRESS = 0x69
};

static unicycle_imu_model model_of(const unicycle_robot *robot, size_t imu) {
    const unicycle_imu_model usual = imu == 0 ? UNICYCLE_IMU_GY25T : UNICYCLE_IMU_GY95T;
    return robot->imus[imu].model == UNICYCLE_IMU_DEFAULT ? usual : robot->imus[imu].model;
}

static bool is_chip(unicycle_imu_model model) {
    return model == UNICYCLE_IMU_MPU6050 || model == UNICYCLE_IMU_ICM20948;
}

bool imus_fit(const unicycle_robot *robot, const char *path, unicycle_error *error) {
    if (robot->imu_count > BOARD_MOST_IMUS) {
        return unicycle_fail(error, "%s: the robot has %zu IMUs, and the board takes one or two",
                             path, robot->imu_count);
    }
    return robot->imu_count == 1 || model_of(robot, 0) != model_of(robot, 1) ||
           is_chip(model_of(robot, 0)) ||
           unicycle_fail(error, "%s: the board takes only one gy25t and one gy95t", path);
}

bool imus_include(const unicycle_robot *robot, unicycle_imu_model model) {
    bool found = false;
    for (size_t imu = 0; imu < robot->imu_count; imu++) {
        found = found || model_of(robot, imu) == model;
    }
    return found;
}

static bool chip_begin(void *part, uint8_t address_byte) {
    imu_chip *self = part;
    return invensense_begin(&self->part, address_byte, self->time->now_ns / MICROSECOND);
}

static bool chip_take(void *part, uint8_t byte) {
    invensense_write(&((imu_chip *)part)->part, byte);
    return true;
}

static uint8_t chip_peek(const void *part) {
    return invensense_peek(&((const imu_chip *)part)->part);
}

static void chip_sent(void *part) {
    imu_chip *self = part;
    invensense_read(&self->part);
    if (invensense_gave_sample(&self->part)) {
        self->received_ns = self->part.sampled_us * MICROSECOND;
    }
}

/* Alone, each has the address that its usual breakout board gives it. Two are in order. */
static i2c_device connect_chip(board_imus *self, unicycle_world *world, size_t imu) {
    const bool is_icm = self->models[imu] == UNICYCLE_IMU_ICM20948;
    const bool ad0_high = is_chip(self->models[1 - imu]) ? imu == 1 : is_icm;
    self->chips[imu] =
        (imu_chip){.part = {.kind = is_icm ? INVENSENSE_ICM20948 : INVENSENSE_MPU6050,
                            .address = ad0_high ? AD0_HIGH_ADDRESS : AD0_LOW_ADDRESS,
                            .world = world,
                            .index = imu},
                   .time = &self->bus.chip->time};
    return (i2c_device){&self->chips[imu],
                        is_icm ? "ICM-20948" : "MPU6050",
                        400e3,
                        chip_begin,
                        chip_take,
                        chip_peek,
                        chip_sent};
}

void imus_connect(board_imus *self, chip *mcu, unicycle_world *world) {
    const unicycle_robot *robot = unicycle_world_robot(world);
    *self = (board_imus){.count = robot->imu_count, .bus.chip = mcu};
    for (size_t imu = 0; imu < self->count; imu++) {
        self->models[imu] = model_of(robot, imu);
    }
    gy95t_connect(&self->serial_module, mcu, world, self->models[0] == UNICYCLE_IMU_GY95T ? 0 : 1);
    i2c_bus *bus = &self->bus;
    for (size_t imu = 0; imu < self->count; imu++) {
        if (self->models[imu] == UNICYCLE_IMU_GY25T) {
            bus->devices[bus->device_count++] = gy25t_connect(&self->i2c_module, mcu, world, imu);
        } else if (is_chip(self->models[imu])) {
            bus->devices[bus->device_count++] = connect_chip(self, world, imu);
        }
    }
}

static void power_on_chip(imu_chip *self) {
    invensense_power_on(&self->part, self->time->now_ns / MICROSECOND);
}

void imus_power_on(board_imus *self) {
    i2c_bus_power_on(&self->bus);
    for (size_t imu = 0; imu < self->count; imu++) {
        if (self->models[imu] == UNICYCLE_IMU_GY25T) {
            imu_module_power_on(&self->i2c_module.module);
        } else if (self->models[imu] == UNICYCLE_IMU_GY95T) {
            gy95t_power_on(&self->serial_module);
        } else {
            power_on_chip(&self->chips[imu]);
        }
    }
}

void imus_swap_for_clones(board_imus *self) {
    for (size_t imu = 0; imu < self->count; imu++) {
        if (self->models[imu] == UNICYCLE_IMU_MPU6050) {
            self->chips[imu].part.kind = INVENSENSE_MPU6500;
            power_on_chip(&self->chips[imu]);
        }
    }
}

uint64_t imus_newest_received_ns(const board_imus *self, size_t imu) {
    if (self->models[imu] == UNICYCLE_IMU_GY25T) {
        return imu_module_newest_received_ns(&self->i2c_module.module);
    }
    return self->models[imu] == UNICYCLE_IMU_GY95T
               ? imu_module_newest_received_ns(&self->serial_module.module)
               : self->chips[imu].received_ns;
}
