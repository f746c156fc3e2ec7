/* Gets a robot up from the floor, and decides when it may try. See docs/standing-up.md. */
#ifndef UNICYCLE_STAND_UP_H
#define UNICYCLE_STAND_UP_H

#include "balance.h"
#include "hop.h"
#include "kick.h"

typedef enum unicycle_stand_up_phase {
    UNICYCLE_LANDING, /* after a fall or a miss */
    UNICYCLE_WARNING,
    /* The motors are on from here. */
    UNICYCLE_HOPPING,
    UNICYCLE_SPINNING_UP,
    UNICYCLE_RISING
} unicycle_stand_up_phase;

typedef struct unicycle_stand_up_sequence unicycle_stand_up_sequence;

/* Only unicycle_stand_up_init() names these. So if the config is a constant that turns standing up
 * off, a link-time optimiser drops all of the code. */
typedef struct unicycle_stand_up_calls {
    /* Whether a press may start it: the robot lies still, at a rest angle. Call it in each disarmed
     * tick. */
    bool (*is_ready)(unicycle_stand_up_sequence *self, const unicycle_state *state);
    /* At arming, whether the robot lies or stands. */
    void (*arm)(unicycle_stand_up_sequence *self);
    /* After a fall: returns whether to get up again. */
    bool (*resume)(unicycle_stand_up_sequence *self, const unicycle_state *state);
    /* Writes `state->duty`, and sets `motors_on` and `led`. It ends by changing `state->motion`
     * once the robot stands, or by returning a reason to disarm. */
    unicycle_disarm_reason (*step)(unicycle_stand_up_sequence *self, unicycle_balance *balance,
                                   unicycle_settings *settings, bool sensors_ready,
                                   unicycle_state *state);
} unicycle_stand_up_calls;

struct unicycle_stand_up_sequence {
    const unicycle_stand_up_calls *calls; /* null if standing up is off */
    unicycle_stand_up_config config;
    bool motors_on, led;

    unicycle_stand_up_phase phase;
    float phase_s;
    float blink_s;
    float steady_s; /* for how long the robot has lain still, or stood calmly */
    float smoothed_radps[4];
    uint32_t tries;
    unsigned measured; /* the axes that have hopped in this arming */
    uint64_t stood_at_us;
    float strength[UNICYCLE_AXES];

    size_t axis;                    /* on which it lies */
    float lain_rad[UNICYCLE_AXES];  /* its angles when the warning began */
    float least_rad[UNICYCLE_AXES]; /* the nearest that each has come to upright in this kick */
    union {
        unicycle_kick kick;
        unicycle_hop hop;
    };
};

void unicycle_stand_up_init(unicycle_stand_up_sequence *self, const unicycle_config *config);

#endif
