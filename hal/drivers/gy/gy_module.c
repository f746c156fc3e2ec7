#include "gy_module.h"

#include "../imu_counts.h"

enum {
    REQUEST_GAP_US = 20000,
    WATCH_US = 200000,
    SAMPLE_US = 5000,
    /* A module that refuses 200 Hz is still of use at the rate that it has. */
    MOST_WRITES = 4,
    MOST_RETRIES = 3,
    RANGE_BITS = 0x0F,
    RANGES_UNREAD = 0xFF
};

static void begin_set_up(gy_module *module) {
    module->next = GY_ASK_SETTINGS;
    module->wait_us = 0;
    module->writes = 0;
}

/* What answers next may be another module. */
static void forget(gy_module *module) {
    module->ranges = RANGES_UNREAD;
    module->ranges_confirmed = false;
    module->retries = 0;
    begin_set_up(module);
}

static void begin_watch(gy_module *module) {
    module->wait_us = WATCH_US;
    module->samples = 0;
}

static void judge_rate(gy_module *module) {
    const uint32_t interval_us = module->period_us > SAMPLE_US ? module->period_us : SAMPLE_US;
    const uint32_t samples = module->samples;
    begin_watch(module);
    if (samples == 0) {
        forget(module);
    } else if (samples * interval_us >= WATCH_US * 2 / 3) {
        module->retries = 0;
    } else if (module->retries < MOST_RETRIES) {
        module->retries++;
        begin_set_up(module);
    }
}

void unicycle_gy_init(gy_module *module, gy_model model, uint32_t period_us) {
    *module = (gy_module){.model = model, .period_us = period_us};
    forget(module);
}

gy_request unicycle_gy_poll(gy_module *module) {
    module->wait_us -= (int32_t)module->period_us;
    if (module->wait_us > 0) {
        return GY_ASK_NOTHING;
    }
    const gy_request request = module->next;
    module->awaits_settings = request == GY_ASK_SETTINGS;
    if (request == GY_ASK_NOTHING) {
        judge_rate(module);
    } else if (request == GY_ASK_DATA) {
        module->next = GY_ASK_NOTHING;
        begin_watch(module);
    } else {
        module->next = GY_ASK_SETTINGS; /* which reads a write back, or repeats a lost read */
        module->wait_us = REQUEST_GAP_US;
    }
    return request;
}

static gy_request correction_of(const gy_module *module, const uint8_t *settings) {
    if (module->writes == MOST_WRITES) {
        return GY_ASK_NOTHING;
    }
    if (module->model == GY_95T &&
        settings[GY_REGISTER_MODE - GY_REGISTER_RATE] != GY_MODE_STREAM) {
        return GY_ASK_STREAM;
    }
    return settings[0] == GY_RATE_200_HZ ? GY_ASK_NOTHING : GY_ASK_200_HZ;
}

void unicycle_gy_on_settings(gy_module *module, const uint8_t settings[GY_SETTINGS_BYTES]) {
    if (!module->awaits_settings) {
        return;
    }
    module->awaits_settings = false;
    module->wait_us = 0;

    /* I2C has no checksum, and a wrong range would scale every sample: two reads must agree. */
    const uint8_t ranges = settings[GY_REGISTER_RANGES - GY_REGISTER_RATE] & RANGE_BITS;
    module->ranges_confirmed = ranges == module->ranges;
    module->ranges = ranges;

    const gy_request correction = correction_of(module, settings);
    if (correction == GY_ASK_STREAM) {
        module->retries = 0; /* it has been reset, so what it refused before no longer counts */
    }
    if (correction != GY_ASK_NOTHING) {
        module->writes++;
        module->next = correction;
    } else if (module->ranges_confirmed) {
        module->next = GY_ASK_DATA;
    }
}

void unicycle_gy_on_data(gy_module *module, const uint8_t data[GY_DATA_BYTES],
                         uint32_t arrival_us) {
    bool repeated = true;
    for (size_t i = 0; i < GY_DATA_BYTES; i++) {
        repeated &= data[i] == module->data[i];
        module->data[i] = data[i];
    }
    if (repeated) {
        return;
    }
    module->arrival_us = arrival_us;
    module->has_news = module->ranges_confirmed;
    module->samples++;
}

void unicycle_gy_read(gy_module *module, uint64_t now_us, unicycle_imu_sample *sample) {
    const bool usable = module->has_news && module->ranges_confirmed;
    module->has_news = false;
    if (!usable) {
        return;
    }
    const float accel_scale = MPS2_PER_COUNT * (float)(1U << (module->ranges >> 2));
    const float gyro_scale = RADPS_PER_COUNT * (float)(1U << (module->ranges & 3U));
    const bool big_endian = module->model == GY_25T;
    const bool accel_clipped =
        decode_vector(module->data, big_endian, accel_scale, sample->accel_mps2);
    const bool gyro_clipped =
        decode_vector(module->data + VECTOR_BYTES, big_endian, gyro_scale, sample->gyro_radps);
    sample->clipped = accel_clipped || gyro_clipped;
    sample->time_us = now_us - (uint32_t)((uint32_t)now_us - module->arrival_us);
}
