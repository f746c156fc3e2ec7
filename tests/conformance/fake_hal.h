/* A HAL that keeps the contract, but for one chosen defect. It fails the test if a motor moves. */
#ifndef TESTS_CONFORMANCE_FAKE_HAL_H
#define TESTS_CONFORMANCE_FAKE_HAL_H

#include <unicycle/conformance.h>

typedef enum defect {
    NO_DEFECT,
    HALF_A_LINK,
    CLOCK_WRAPS,
    READ_FORGETS_THE_TIME,
    TICKS_DRIFT,
    TICKS_CATCH_UP,
    READ_BLOCKS,
    LINK_BLOCKS,
    SECOND_IMU_IS_DEAD,
    SAMPLES_FROM_THE_FUTURE,
    ACCELERATION_IN_G,
    RATE_IN_DEGREES,
    ENCODER_HAS_12_BITS,
    CURRENT_IS_NAN,
    LINK_IGNORES_CAPACITY,
    LINK_REFUSES_LONG_LINES,
    STORAGE_IS_UNREADABLE,
    ERASES_TO_ZERO,
    SLOTS_SHARE_A_SECTOR,
    SLOTS_ARE_TOO_SHORT,
    WRITES_ARE_LOST
} defect;

typedef struct fake_hal {
    unicycle_hal hal;
    defect defect;
    uint64_t clock_us;
    uint64_t tick_us;
    unsigned reads;
    unsigned erases;
    unicycle_storage_backup flash;
    char sent[2048];
} fake_hal;

enum {
    FAKE_PERIOD_US = 5000,
    FAKE_IMUS = 2
};

/* Its storage starts with something in both slots. */
void fake_hal_init(fake_hal *fake, defect chosen);

#endif
