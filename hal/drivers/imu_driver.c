/* Takes a chip through the steps of its table. */
#include "imu_chip.h"
#include "imu_counts.h"

#include <string.h>

#define SETTLE_US UINT32_C(100000)
#define PATIENCE_US UINT32_C(100000) /* with a step that fails, or a stream without news */
#define WIDEST_OVER_LOWEST_RANGE 8.0f

enum {
    FIRST_ADDRESS = 0x68,
    AD0 = 0x01
};

void unicycle_imu_driver_init(unicycle_imu_driver *driver, const unicycle_imu_chip *chip,
                              uint8_t address) {
    *driver = (unicycle_imu_driver){.chip = chip, .searches = address == 0};
    driver->transfer.address = address == 0 ? FIRST_ADDRESS : address;
}

static void go_to(unicycle_imu_driver *driver, int step, uint32_t now_us) {
    driver->step = (uint8_t)step;
    driver->reads_back = false;
    driver->progress_us = now_us;
}

static const imu_step *step_of(const unicycle_imu_driver *driver) {
    return &driver->chip->steps[driver->step];
}

unicycle_bus_transfer *unicycle_imu_driver_next(unicycle_imu_driver *driver, uint64_t now_us) {
    if (step_of(driver)->action == IMU_SETTLE) {
        if ((uint32_t)now_us - driver->progress_us < SETTLE_US) {
            return NULL;
        }
        go_to(driver, driver->step + 1, (uint32_t)now_us);
    }
    const imu_step *step = step_of(driver);
    unicycle_bus_transfer *transfer = &driver->transfer;
    transfer->first_register = step->device_register;
    transfer->is_write =
        step->action == IMU_WRITE || (step->action == IMU_SET && !driver->reads_back);
    transfer->count = step->action == IMU_STREAM ? step->value : 1;
    transfer->bytes[0] = transfer->is_write ? step->value : 0;
    return transfer;
}

static bool is_known(const unicycle_imu_chip *chip, uint8_t identity) {
    const uint8_t *known = chip->identities;
    while (*known != 0 && *known != identity) {
        known++;
    }
    return *known != 0;
}

/* All zeros come from a sensor that has not started, and all ones from a bus that nobody drives. */
static bool is_blank(const uint8_t vector[VECTOR_BYTES]) {
    return (vector[0] == 0 || vector[0] == UINT8_MAX) &&
           memcmp(vector, vector + 1, VECTOR_BYTES - 1) == 0;
}

/* A live sensor's noise changes every sample, so readings equal to the last are not a new one. */
static bool take_sample(unicycle_imu_driver *driver, unicycle_imu_sample *sample) {
    const unicycle_imu_chip *chip = driver->chip;
    const uint8_t *bytes = driver->transfer.bytes;
    const uint8_t *accel = bytes + chip->accel_at;
    const uint8_t *gyro = bytes + chip->gyro_at;
    const bool was_reset = chip->marker != 0 && bytes[0] != chip->marker;
    const bool repeated = memcmp(accel, driver->readings, VECTOR_BYTES) == 0 &&
                          memcmp(gyro, driver->readings + VECTOR_BYTES, VECTOR_BYTES) == 0;
    if (was_reset || repeated || is_blank(accel)) {
        return false;
    }
    memcpy(driver->readings, accel, VECTOR_BYTES);
    memcpy(driver->readings + VECTOR_BYTES, gyro, VECTOR_BYTES);
    const bool accel_clipped =
        decode_vector(accel, true, WIDEST_OVER_LOWEST_RANGE * MPS2_PER_COUNT, sample->accel_mps2);
    const bool gyro_clipped =
        decode_vector(gyro, true, WIDEST_OVER_LOWEST_RANGE * RADPS_PER_COUNT, sample->gyro_radps);
    sample->clipped = accel_clipped || gyro_clipped;
    return true;
}

/* Whether the transfer has completed its step of the set-up. A setting that reads back wrong is
 * written again. */
static bool completes_step(unicycle_imu_driver *driver) {
    const imu_step *step = step_of(driver);
    const uint8_t value = driver->transfer.bytes[0];
    if (step->action == IMU_SET) {
        driver->reads_back = !driver->reads_back;
        return !driver->transfer.is_write && value == step->value;
    }
    return step->action == IMU_WRITE || is_known(driver->chip, value);
}

void unicycle_imu_driver_finish(unicycle_imu_driver *driver, bool succeeded, uint64_t time_us,
                                unicycle_imu_sample *sample) {
    const bool streams = step_of(driver)->action == IMU_STREAM;
    const uint32_t now_us = (uint32_t)time_us;
    if (succeeded && streams && take_sample(driver, sample)) {
        sample->time_us = time_us;
        driver->progress_us = now_us;
    } else if (succeeded && !streams && completes_step(driver)) {
        go_to(driver, driver->step + 1, now_us);
    } else if (now_us - driver->progress_us > PATIENCE_US) {
        if (driver->searches && (driver->step == 0 || step_of(driver)->action == IMU_IDENTIFY)) {
            driver->transfer.address ^= AD0;
        }
        go_to(driver, 0, now_us);
    }
}
