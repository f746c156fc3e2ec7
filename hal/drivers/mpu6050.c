/* The MPU6050 and its relatives. The registers agree in Linux's driver and ArduPilot's. */
#include "imu_chip.h"

enum {
    CONFIG = 0x1A,
    GYRO_CONFIG = 0x1B,
    ACCEL_CONFIG = 0x1C,
    INT_ENABLE = 0x38,
    ACCEL_XOUT_H = 0x3B,
    GYRO_XOUT_H = 0x43,
    GYRO_ZOUT_L = 0x48,
    PWR_MGMT_1 = 0x6B,
    WHO_AM_I = 0x75,

    DEVICE_RESET = 0x80,
    AWAKE_ON_GYRO_CLOCK = 0x01,
    LOW_PASS_188_HZ = 0x01, /* with 1000 samples a second */
    WIDEST_RANGE = 0x18,
    DATA_READY = 0x01
};

/* An MPU6500 comes out of a reset awake, and its readings are then eight times too large. So each
 * read begins at INT_ENABLE, which a reset clears, and which is set before the ranges are. */
static const imu_step steps[] = {
    {IMU_IDENTIFY, WHO_AM_I, 0},
    {IMU_WRITE, PWR_MGMT_1, DEVICE_RESET},
    {IMU_SETTLE, 0, 0},
    {IMU_SET, PWR_MGMT_1, AWAKE_ON_GYRO_CLOCK}, /* first, since a sleeping chip may lose settings */
    {IMU_SET, INT_ENABLE, DATA_READY},
    {IMU_SET, CONFIG, LOW_PASS_188_HZ},
    {IMU_SET, GYRO_CONFIG, WIDEST_RANGE},
    {IMU_SET, ACCEL_CONFIG, WIDEST_RANGE},
    {IMU_SETTLE, 0, 0},
    {IMU_STREAM, INT_ENABLE, GYRO_ZOUT_L - INT_ENABLE + 1},
};

/* MPU6050, MPU6500, MPU9250, a common clone, MPU9255, MPU6515 and ICM-20689. */
static const uint8_t identities[] = {0x68, 0x70, 0x71, 0x72, 0x73, 0x74, 0x98, 0};

const unicycle_imu_chip unicycle_mpu6050 = {
    .steps = steps,
    .identities = identities,
    .accel_at = ACCEL_XOUT_H - INT_ENABLE,
    .gyro_at = GYRO_XOUT_H - INT_ENABLE,
    .marker = DATA_READY,
};
