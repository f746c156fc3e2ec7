/* What the GY-25T and the GY-95T have in common: their registers, their set-up and their samples.
 * Plain C, which knows no bus. */
#ifndef UNICYCLE_DRIVERS_GY_MODULE_H
#define UNICYCLE_DRIVERS_GY_MODULE_H

#include <unicycle/imu.h>

enum {
    GY_REGISTER_RATE = 0x02,
    GY_REGISTER_MODE = 0x03,
    GY_REGISTER_RANGES = 0x07,
    GY_REGISTER_DATA = 0x08,
    GY_SETTINGS_BYTES = GY_REGISTER_RANGES - GY_REGISTER_RATE + 1,
    GY_DATA_BYTES = 12,
    GY_RATE_200_HZ = 3,
    GY_MODE_STREAM = 0
};

typedef enum gy_model {
    GY_25T, /* big-endian, and polled */
    GY_95T  /* little-endian, and streams */
} gy_model;

/* What the module should be asked next. */
typedef enum gy_request {
    GY_ASK_NOTHING,
    GY_ASK_SETTINGS, /* read GY_SETTINGS_BYTES from GY_REGISTER_RATE */
    GY_ASK_200_HZ,   /* write GY_REGISTER_RATE */
    GY_ASK_STREAM,   /* write GY_REGISTER_MODE */
    GY_ASK_DATA      /* read from GY_REGISTER_DATA */
} gy_request;

typedef struct gy_module {
    uint32_t period_us;  /* between two polls */
    int32_t wait_us;     /* until the next request, or the next look at the sample rate */
    uint32_t arrival_us; /* of `data` */
    uint8_t data[GY_DATA_BYTES];
    gy_model model;
    gy_request next; /* nothing, once the module is set up */
    uint8_t ranges;  /* as last read */
    uint8_t writes;  /* in this set-up */
    uint8_t retries; /* set-ups in a row that left it slow */
    uint8_t samples; /* since the last look at the sample rate */
    bool awaits_settings;
    bool ranges_confirmed;
    bool has_news;
} gy_module;

void unicycle_gy_init(gy_module *module, gy_model model, uint32_t period_us);

/* Call it once a period. It sets the module up, and does so again if it falls silent or slows
 * down, as it does after a reset. A request that gets lost is made again later. */
gy_request unicycle_gy_poll(gy_module *module);

void unicycle_gy_on_settings(gy_module *module, const uint8_t settings[GY_SETTINGS_BYTES]);

/* A live sensor's noise changes every sample, so data equal to the last are not a new sample. */
void unicycle_gy_on_data(gy_module *module, const uint8_t data[GY_DATA_BYTES], uint32_t arrival_us);

/* Overwrites `sample` if a new one has come and its scale is known. `now_us` must not be before
 * the arrival, whose time is the low half of the same clock. */
void unicycle_gy_read(gy_module *module, uint64_t now_us, unicycle_imu_sample *sample);

#endif
