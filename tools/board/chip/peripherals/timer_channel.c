/* A timer's compare channels. PWM is seen as its mean over a period. */
#include "chip/peripherals/timer_channel.h"

#include "chip/system/rcc.h"

#define MODE_INPUT 0x3
#define MODE_PRELOAD BIT(3)
#define BDTR_MOE BIT(15)

enum {
    OUTPUT_FORCED_ACTIVE = 5,
    OUTPUT_PWM_1 = 6,
    OUTPUT_PWM_2 = 7
};

uint32_t timer_channel_mode(const timer *self, unsigned channel) {
    return field(self->base.reg[CCMR1 + (channel - 1) / 2], (channel - 1) % 2 * 8, 8);
}

bool timer_channel_makes_pwm(const timer *self, unsigned channel) {
    return field(timer_channel_mode(self, channel), 4, 3) >= OUTPUT_PWM_1;
}

bool timer_channel_preloads(const timer *self, unsigned channel) {
    return timer_channel_mode(self, channel) & MODE_PRELOAD;
}

uint64_t timer_counts_to_match(const timer *self, unsigned channel) {
    const uint32_t count = self->base.reg[CNT];
    const uint32_t compare = self->compare[channel - 1];
    const bool centred = self->base.reg[CR1] & CR1_CMS;
    if (timer_channel_mode(self, channel) & MODE_INPUT) {
        return 0;
    }
    if (self->base.reg[CR1] & CR1_DIR) {
        if (compare == self->reload && !centred) {
            return (uint64_t)count + 1;
        }
        return compare < count ? count - compare : 0;
    }
    if (compare == 0 && !centred && count <= self->reload) {
        return (uint64_t)self->reload - count + 1;
    }
    return compare > count && compare <= self->reload ? compare - count : 0;
}

static double share_below_compare(const timer *self, unsigned channel) {
    const device *base = &self->base;
    const uint32_t compare = self->compare[channel - 1];
    if (!(base->reg[CR1] & CR1_CEN) || !rcc_is_clocked(base) || self->reload == 0) {
        return base->reg[CNT] < compare ? 1.0 : 0.0; /* a stopped timer holds its output */
    }
    const double period = self->reload + ((base->reg[CR1] & CR1_CMS) ? 0.0 : 1.0);
    return compare < period ? compare / period : 1.0;
}

double timer_channel_duty(const timer *self, unsigned channel) {
    const uint32_t mode = timer_channel_mode(self, channel);
    const uint32_t switches = field(self->base.reg[CCER], (channel - 1) * 4, 2);
    const bool enabled =
        (switches & BIT(0)) && (self->base.id != TIM1 || (self->base.reg[BDTR] & BDTR_MOE));
    if (!enabled || (mode & MODE_INPUT)) {
        return 0.0;
    }
    const uint32_t output = field(mode, 4, 3);
    double active = output == OUTPUT_FORCED_ACTIVE ? 1.0 : 0.0;
    if (output == OUTPUT_PWM_1) {
        active = share_below_compare(self, channel);
    } else if (output == OUTPUT_PWM_2) {
        active = 1.0 - share_below_compare(self, channel);
    }
    return (switches & BIT(1)) ? 1.0 - active : active;
}
