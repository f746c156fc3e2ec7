#include "rules.h"

#include <math.h>
#include <string.h>

enum {
    SETTLING_US = 1000000, /* for the IMUs to start */
    WATCHING_US = 1000000,
    OLDEST_SAMPLE_US = 40000, /* at the next tick; soon after, the controller drops the IMU */
    LONGEST_LINE_BYTES = UNICYCLE_LINK_LINE_BYTES,
    LINK_PATIENCE_TICKS = 1000,
    MOST_IDLE_POLLS = 100000
};

typedef struct trial {
    const unicycle_hal *hal;
    const unicycle_config *config;
    uint32_t period_us;
    uint64_t latest_us;
    unicycle_inputs inputs;
    unicycle_conformance result;
} trial;

static bool has_its_functions(const unicycle_hal *hal) {
    return hal->now_us != NULL && hal->wait_tick != NULL && hal->read != NULL &&
           hal->write != NULL && (hal->link_read == NULL) == (hal->link_write == NULL) &&
           (hal->storage_read == NULL) == (hal->storage_erase == NULL) &&
           (hal->storage_read == NULL) == (hal->storage_write == NULL);
}

static uint64_t now_us(trial *self) {
    const uint64_t time_us = self->hal->now_us(self->hal->context);
    judge(&self->result, UNICYCLE_RULE_CLOCK, time_us >= self->latest_us);
    self->latest_us = time_us;
    return time_us;
}

static uint64_t await_tick_us(trial *self) {
    judge(&self->result, UNICYCLE_RULE_PERIOD, self->hal->wait_tick(self->hal->context));
    return now_us(self);
}

static void judge_time_since(trial *self, uint64_t tick_us) {
    judge(&self->result, UNICYCLE_RULE_NO_BLOCKING, now_us(self) - tick_us < self->period_us / 2);
}

static bool is_within(uint64_t value, uint32_t wanted, uint32_t tolerance) {
    return value >= wanted - tolerance && value <= wanted + tolerance;
}

static float squared_length(const float vector[3]) {
    return vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2];
}

/* The bounds leave room for an uncalibrated sensor in a hand, but not for g or degrees. */
static void judge_imu(trial *self, const unicycle_imu_sample *sample, uint64_t previous_us) {
    const uint64_t time_us = self->inputs.time_us;
    if (judge(&self->result, UNICYCLE_RULE_SAMPLE_TIMES,
              sample->time_us >= previous_us && sample->time_us <= time_us &&
                  time_us - sample->time_us <= OLDEST_SAMPLE_US - self->period_us)) {
        const float force = squared_length(sample->accel_mps2);
        judge(&self->result, UNICYCLE_RULE_IMU_UNITS,
              force > 7.0f * 7.0f && force < 13.0f * 13.0f && !sample->clipped &&
                  squared_length(sample->gyro_radps) < 0.5f * 0.5f);
    }
}

/* A wheel at rest moves by less than a hundredth of a turn, or two counts, in a tick. */
static void judge_wheel(trial *self, size_t wheel, uint16_t previous) {
    const uint32_t most = 2 + self->config->wheels[wheel].counts_per_turn / 100;
    const uint16_t count = self->inputs.encoders[wheel];
    const bool steady =
        (uint16_t)(count - previous) <= most || (uint16_t)(previous - count) <= most;
    judge(&self->result, UNICYCLE_RULE_WHEELS, steady && isfinite(self->inputs.current_a[wheel]));
}

static void read_and_write(trial *self, uint64_t tick_us) {
    self->hal->read(self->hal->context, &self->inputs);
    judge(&self->result, UNICYCLE_RULE_CLOCK,
          self->inputs.time_us >= tick_us && self->inputs.time_us <= now_us(self));
    keep_motors_off(self->hal);
}

static void try_ticks(trial *self) {
    uint64_t tick_us = 0;
    for (uint32_t i = 0; i < SETTLING_US / self->period_us; i++) {
        tick_us = await_tick_us(self);
        read_and_write(self, tick_us);
    }
    const uint64_t first_us = tick_us;
    const uint32_t ticks = WATCHING_US / self->period_us;
    for (uint32_t i = 0; i < ticks; i++) {
        const unicycle_inputs previous = self->inputs;
        const uint64_t previous_us = tick_us;
        tick_us = await_tick_us(self);
        read_and_write(self, tick_us);
        judge_time_since(self, tick_us);
        judge(&self->result, UNICYCLE_RULE_PERIOD,
              is_within(tick_us - previous_us, self->period_us, self->period_us / 4));
        for (size_t imu = 0; imu < self->config->imu_count; imu++) {
            judge_imu(self, &self->inputs.imus[imu], previous.imus[imu].time_us);
        }
        for (size_t wheel = 0; wheel < UNICYCLE_AXES; wheel++) {
            judge_wheel(self, wheel, previous.encoders[wheel]);
        }
    }
    judge(&self->result, UNICYCLE_RULE_PERIOD,
          is_within(tick_us - first_us, ticks * self->period_us, WATCHING_US / 100));
}

/* A simulated clock stands still between ticks, and then no tick can be missed. */
static void try_missing_ticks(trial *self) {
    const uint64_t end_us = await_tick_us(self) + self->period_us * 5 / 2;
    for (uint32_t idle_polls = 0; self->latest_us < end_us;) {
        const uint64_t before_us = self->latest_us;
        if (now_us(self) <= before_us && ++idle_polls == MOST_IDLE_POLLS) {
            return;
        }
    }
    const uint64_t first_us = await_tick_us(self);
    judge(&self->result, UNICYCLE_RULE_MISSED_TICKS,
          await_tick_us(self) - first_us >= self->period_us * 3 / 4);
}

static bool reads_within(const unicycle_hal *hal, size_t capacity) {
    char bytes[64];
    memset(bytes, '~', sizeof bytes);
    bool within = hal->link_read(hal->context, bytes, capacity) <= capacity;
    for (size_t i = capacity; i < sizeof bytes; i++) {
        within = within && bytes[i] == '~';
    }
    return within;
}

/* Two lines in a row, so that a port which waits for room shows it. */
static void try_link(trial *self) {
    const unicycle_hal *hal = self->hal;
    char line[LONGEST_LINE_BYTES];
    memset(line, '#', sizeof line);
    line[sizeof line - 2] = '\r';
    line[sizeof line - 1] = '\n';
    bool taken = false;
    for (uint32_t i = 0; i < LINK_PATIENCE_TICKS && !taken; i++) {
        const uint64_t tick_us = await_tick_us(self);
        keep_motors_off(hal);
        judge(&self->result, UNICYCLE_RULE_LINK, reads_within(hal, 0) && reads_within(hal, 1));
        taken = hal->link_write(hal->context, line, sizeof line);
        (void)hal->link_write(hal->context, line, sizeof line);
        judge_time_since(self, tick_us);
    }
    judge(&self->result, UNICYCLE_RULE_LINK, taken);
}

unicycle_conformance unicycle_conformance_run(const unicycle_hal *hal,
                                              const unicycle_config *config,
                                              unicycle_storage_backup *backup) {
    trial self = {.hal = hal, .config = config};
    if (!judge(&self.result, UNICYCLE_RULE_FUNCTIONS, has_its_functions(hal))) {
        return self.result;
    }
    keep_motors_off(hal);
    if (!judge(&self.result, UNICYCLE_RULE_PERIOD,
               config->period_s >= 0.001f && config->period_s <= 0.02f) ||
        !judge(&self.result, UNICYCLE_RULE_SAMPLE_TIMES,
               config->imu_count >= 1 && config->imu_count <= UNICYCLE_MAX_IMUS)) {
        return self.result;
    }
    self.period_us = (uint32_t)(config->period_s * 1e6f + 0.5f);
    try_ticks(&self);
    try_missing_ticks(&self);
    if (hal->link_write != NULL) {
        try_link(&self);
    }
    if (hal->storage_read != NULL && backup != NULL) {
        unicycle_conformance_try_storage(hal, backup, &self.result);
    }
    return self.result;
}

static void send_line(const unicycle_hal *hal, const char *verdict, const char *subject) {
    const char *const parts[] = {"# ", verdict, ": ", subject, "\r\n"};
    char line[48];
    size_t length = 0;
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        for (const char *letter = parts[i]; *letter != '\0'; letter++) {
            line[length++] = *letter;
        }
    }
    for (uint32_t i = 0; i < LINK_PATIENCE_TICKS; i++) {
        const bool taken = hal->link_write(hal->context, line, length);
        if (!idle_tick(hal) || taken) {
            return;
        }
    }
}

void unicycle_conformance_send(const unicycle_hal *hal, const unicycle_conformance *result) {
    static const char *const rules[] = {"functions",   "clock",        "period",    "missed ticks",
                                        "no blocking", "sample times", "IMU units", "wheels",
                                        "link",        "storage",      "restored"};
    if (hal->link_write == NULL || hal->wait_tick == NULL || hal->write == NULL) {
        return;
    }
    for (size_t i = 0; i < sizeof rules / sizeof *rules; i++) {
        const uint32_t rule = 1U << i;
        const char *unbroken = (result->checked & rule) != 0 ? "ok" : "not tried";
        send_line(hal, (result->broken & rule) != 0 ? "BROKEN" : unbroken, rules[i]);
    }
    send_line(hal, "conformance", result->broken == 0 ? "passed" : "FAILED");
}
