/* Times the firmware from outside, as a logic analyser would. It needs no symbol or hook: a tick is
 * a read of the reaction wheel's encoder, and it ends when the core next sleeps. */
#ifndef TOOLS_BOARD_PARTS_ANALYSER_H
#define TOOLS_BOARD_PARTS_ANALYSER_H

#include "chip/chip.h"

enum {
    ANALYSED_IMUS = 2
};

typedef struct statistic {
    uint64_t count;
    double sum;
    double worst;
} statistic;

/* NaN over no values. */
double statistic_mean(const statistic *values);
double statistic_worst(const statistic *values);

/* What the core had done when a tick began. */
typedef struct tick_mark {
    uint64_t time_ns;
    uint64_t asleep_ns;
    uint64_t instructions;
    uint64_t flash_steps;
} tick_mark;

typedef struct analyser {
    const chip *chip;
    uint64_t period_ns;

    /* Ticks in which flash was written count for nothing: that stalls the core by design. */
    uint64_t ticks;
    uint64_t overruns;     /* still at work a period after they began */
    uint64_t missed_ticks; /* periods without one */
    statistic jitter_us;   /* how far the time between two is from the period */
    unsigned resets;       /* after the first power-on */
    unsigned watchdog_resets;

    /* While the robot balances. */
    statistic load;         /* the share of each period that the core is awake */
    statistic instructions; /* in each period, interrupts included */
    statistic read_to_pwm_us;
    statistic sample_to_pwm_us;

    uint64_t ticks_since_reset;
    tick_mark tick;
    uint64_t tick_end_ns; /* NEVER while it is at work */
    uint64_t samples_ns[ANALYSED_IMUS];
    bool samples_are_new[ANALYSED_IMUS];
    bool pwm_written; /* in this tick, and not yet in effect */
    bool pwm_timed;

    uint64_t fault_ns;      /* of the latest fault that struck with the motors on; else NEVER */
    uint64_t motors_off_ns; /* NEVER while one is driven */
    uint64_t cut_ns;        /* the first lasting stop after that fault; else NEVER */
} analyser;

void analyser_connect(analyser *self, const chip *mcu, uint64_t period_ns);

/* `samples_ns` says when the newest sample that the chip has from each IMU was taken. */
void analyser_note_encoder_read(analyser *self, bool balancing,
                                const uint64_t samples_ns[ANALYSED_IMUS]);
void analyser_note_sleep(analyser *self);
void analyser_note_pwm_write(analyser *self);
void analyser_note_pwm_change(analyser *self);
void analyser_note_motors(analyser *self, bool driven);
void analyser_note_fault(analyser *self);
void analyser_note_reset(analyser *self, reset_cause cause);

/* From the latest fault until both motors were off, and stayed so. NaN if they were not. */
double analyser_motors_off_ms(const analyser *self);

#endif
