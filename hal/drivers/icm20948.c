/* The ICM-20948, less its compass. The registers are those of ArduPilot's driver and PX4's. */
#include "imu_chip.h"

enum {
    REG_BANK_SEL = 0x7F,
    BANK_0 = 0x00,
    BANK_2 = 0x20,

    /* In bank 0. */
    WHO_AM_I = 0x00,
    PWR_MGMT_1 = 0x06,
    ACCEL_XOUT_H = 0x2D,
    GYRO_XOUT_H = 0x33,
    GYRO_ZOUT_L = 0x38,

    /* In bank 2. */
    GYRO_CONFIG_1 = 0x01,
    ACCEL_CONFIG = 0x14,

    DEVICE_RESET = 0x80,
    AWAKE_ON_BEST_CLOCK = 0x01,
    LOW_PASS_200_HZ = 0x01, /* roughly; with about 1100 samples a second */
    WIDEST_RANGE = 0x06
};

/* It needs no marker: it comes out of a reset asleep, and its readings then stand still. */
static const imu_step steps[] = {
    {IMU_WRITE, REG_BANK_SEL, BANK_0},
    {IMU_IDENTIFY, WHO_AM_I, 0},
    {IMU_WRITE, PWR_MGMT_1, DEVICE_RESET},
    {IMU_SETTLE, 0, 0},
    {IMU_SET, PWR_MGMT_1, AWAKE_ON_BEST_CLOCK},
    {IMU_WRITE, REG_BANK_SEL, BANK_2},
    {IMU_SET, GYRO_CONFIG_1, WIDEST_RANGE | LOW_PASS_200_HZ},
    {IMU_SET, ACCEL_CONFIG, WIDEST_RANGE | LOW_PASS_200_HZ},
    {IMU_WRITE, REG_BANK_SEL, BANK_0},
    {IMU_SETTLE, 0, 0},
    {IMU_STREAM, ACCEL_XOUT_H, GYRO_ZOUT_L - ACCEL_XOUT_H + 1},
};

static const uint8_t identities[] = {0xEA, 0};

const unicycle_imu_chip unicycle_icm20948 = {
    .steps = steps,
    .identities = identities,
    .accel_at = 0,
    .gyro_at = GYRO_XOUT_H - ACCEL_XOUT_H,
};
