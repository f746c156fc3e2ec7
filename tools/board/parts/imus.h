/* The IMUs that the robot file names, each on its bus. */
#ifndef TOOLS_BOARD_PARTS_IMUS_H
#define TOOLS_BOARD_PARTS_IMUS_H

#include "invensense/invensense.h"
#include "parts/gy25t.h"
#include "parts/gy95t.h"

enum {
    BOARD_MOST_IMUS = 2
};

/* An MPU6050 or an ICM-20948. */
typedef struct imu_chip {
    invensense part;
    const timeline *time;
    uint64_t received_ns; /* when the newest sample that has crossed the bus was taken */
} imu_chip;

typedef struct board_imus {
    size_t count;
    unicycle_imu_model models[BOARD_MOST_IMUS];
    i2c_bus bus;
    gy25t i2c_module;
    gy95t serial_module; /* without one, its line leads nowhere */
    imu_chip chips[BOARD_MOST_IMUS];
} board_imus;

/* Fails unless the board can take the robot's IMUs. */
bool imus_fit(const unicycle_robot *robot, const char *path, unicycle_error *error);

bool imus_include(const unicycle_robot *robot, unicycle_imu_model model);

void imus_connect(board_imus *self, chip *mcu, unicycle_world *world);
void imus_power_on(board_imus *self);

/* Makes each MPU6050 an MPU6500, which starts up anew. */
void imus_swap_for_clones(board_imus *self);

/* When the newest sample that the chip has received from that IMU was taken; 0 without one. */
uint64_t imus_newest_received_ns(const board_imus *self, size_t imu);

#endif
