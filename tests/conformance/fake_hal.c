#include "fake_hal.h"

#include "check.h"

#include <math.h>
#include <string.h>

enum {
    WRAP_US = 1500000
};

static uint64_t now_us(void *context) {
    fake_hal *fake = context;
    fake->clock_us += 20;
    return fake->defect == CLOCK_WRAPS ? fake->clock_us % WRAP_US : fake->clock_us;
}

static bool wait_tick(void *context) {
    fake_hal *fake = context;
    if (fake->defect == TICKS_DRIFT) {
        fake->tick_us = fake->clock_us;
    }
    do {
        fake->tick_us += FAKE_PERIOD_US;
    } while (fake->tick_us <= fake->clock_us && fake->defect != TICKS_CATCH_UP);
    fake->clock_us = fake->tick_us > fake->clock_us ? fake->tick_us : fake->clock_us;
    return true;
}

static void read_inputs(void *context, unicycle_inputs *inputs) {
    fake_hal *fake = context;
    fake->clock_us += fake->defect == READ_BLOCKS ? 3000 : 50;
    const uint64_t time_us = now_us(fake);
    if (fake->defect != READ_FORGETS_THE_TIME) {
        inputs->time_us = time_us;
    }
    for (size_t i = 0; i < (fake->defect == SECOND_IMU_IS_DEAD ? 1 : FAKE_IMUS); i++) {
        inputs->imus[i] = (unicycle_imu_sample){
            .time_us = fake->defect == SAMPLES_FROM_THE_FUTURE ? time_us + 1 : inputs->time_us,
            .accel_mps2 = {0.0f, fake->defect == ACCELERATION_IN_G ? 1.0f : 9.81f, 0.0f},
            .gyro_radps = {fake->defect == RATE_IN_DEGREES ? 1.1f : 0.02f, 0.0f, 0.0f}};
    }
    /* The wheel rests on the edge between counts 0 and -1. */
    const uint16_t below_zero = fake->defect == ENCODER_HAS_12_BITS ? 0x0FFF : 0xFFFF;
    inputs->encoders[UNICYCLE_ROLLING] = fake->reads++ % 2 == 0 ? 0 : below_zero;
    inputs->current_a[UNICYCLE_REACTION] = fake->defect == CURRENT_IS_NAN ? NAN : 0.1f;
}

static void write_outputs(void *context, const unicycle_outputs *outputs) {
    (void)context;
    assert_false(outputs->motors_on);
    assert_true(outputs->duty[0] == 0.0f && outputs->duty[1] == 0.0f);
}

static size_t link_read(void *context, char *bytes, size_t capacity) {
    const fake_hal *fake = context;
    memset(bytes, 'x', fake->defect == LINK_IGNORES_CAPACITY ? capacity + 1 : capacity);
    return capacity;
}

static bool link_write(void *context, const char *bytes, size_t count) {
    fake_hal *fake = context;
    fake->clock_us += fake->defect == LINK_BLOCKS ? 10 * count : 0;
    if (fake->defect == LINK_REFUSES_LONG_LINES && count > 256) {
        return false;
    }
    assert_true(strlen(fake->sent) + count < sizeof fake->sent);
    strncat(fake->sent, bytes, count);
    return true;
}

static uint8_t *byte_at(fake_hal *fake, unsigned slot, size_t offset) {
    assert_true(slot < 2 && offset < UNICYCLE_STORAGE_SLOT_BYTES);
    return &fake->flash.slots[slot][fake->defect == SLOTS_ARE_TOO_SHORT ? offset % 2048 : offset];
}

static bool storage_read(void *context, unsigned slot, size_t offset, void *bytes, size_t count) {
    fake_hal *fake = context;
    for (size_t i = 0; i < count; i++) {
        ((uint8_t *)bytes)[i] = *byte_at(fake, slot, offset + i);
    }
    return fake->defect != STORAGE_IS_UNREADABLE;
}

static bool storage_erase(void *context, unsigned slot) {
    fake_hal *fake = context;
    fake->erases++;
    memset(fake->flash.slots[slot], fake->defect == ERASES_TO_ZERO ? 0 : 0xFF,
           UNICYCLE_STORAGE_SLOT_BYTES);
    if (fake->defect == SLOTS_SHARE_A_SECTOR) {
        memset(&fake->flash, 0xFF, sizeof fake->flash);
    }
    return true;
}

static bool storage_write(void *context, unsigned slot, size_t offset, const void *bytes,
                          size_t count) {
    fake_hal *fake = context;
    assert_true(offset % 4 == 0 && count % 4 == 0);
    for (size_t i = 0; i < count && fake->defect != WRITES_ARE_LOST; i++) {
        *byte_at(fake, slot, offset + i) &= ((const uint8_t *)bytes)[i];
    }
    return true;
}

void fake_hal_init(fake_hal *fake, defect chosen) {
    *fake = (fake_hal){.defect = chosen,
                       .hal = {.context = fake,
                               .now_us = now_us,
                               .wait_tick = wait_tick,
                               .read = read_inputs,
                               .write = write_outputs,
                               .link_read = chosen == HALF_A_LINK ? NULL : link_read,
                               .link_write = link_write,
                               .storage_read = storage_read,
                               .storage_erase = storage_erase,
                               .storage_write = storage_write}};
    memset(&fake->flash, 0xFF, sizeof fake->flash);
    memset(fake->flash.slots[0], 'a', 301);
    memset(fake->flash.slots[1], 'b', 302);
}
