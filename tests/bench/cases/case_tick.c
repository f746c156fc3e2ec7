/* The controller's tick and the telemetry line, in a closed loop with the simulated robot of
 * world.c. The robot learns from nothing, is pushed, drives, turns, loses half its supply and
 * falls. */
#include "console/telemetry.h"
#include "counter.h"
#include "world_pipe.h"

enum {
    CELLS = UNICYCLE_CONTROLLER_CELLS(UNICYCLE_MAX_IMUS, UNICYCLE_LAYOUT_PUBLISHED,
                                      UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE),
    TICKS_PER_LINE = 10,
    DRIVE_TICK = 4600,
    TURN_TICK = 5200,
    LEAST_EPISODE_TICKS = 2000,
    LEAST_STANDING_TICKS = 500
};

typedef struct run {
    unicycle_controller *controller;
    tally armed, learning, standing, reverting, relearning, disarmed, telemetry;
    uint32_t last_instructions, episode_ticks, longest_stand;
    bool counts_standing; /* the model-free lesson is longer, and the plan leaves it no rest */
} run;

static bool is_probing(const unicycle_state *state) {
    const float *probes = state->progress.probe_duty;
    return state->armed && probes[UNICYCLE_ROLL] > 0.0f && probes[UNICYCLE_PITCH] > 0.0f;
}

/* Holds its place with a learned policy, and probes neither axis. */
static bool is_standing(const unicycle_state *state) {
    const float *probes = state->progress.probe_duty;
    return state->armed && state->motion == UNICYCLE_MOTION_HOLDING &&
           state->progress.policy_updates > 0 && probes[UNICYCLE_ROLL] == 0.0f &&
           probes[UNICYCLE_PITCH] == 0.0f;
}

static void tick(run *self, const unicycle_inputs *inputs, unicycle_outputs *outputs) {
    const unicycle_state *state = unicycle_controller_state(self->controller);
    const unicycle_state before = *state;
    counter_start();
    unicycle_controller_step(self->controller, inputs, outputs);
    const uint32_t instructions = counter_stop();

    tally_add(state->armed ? &self->armed : &self->disarmed, instructions);
    if (is_probing(state)) {
        tally_add(&self->learning, instructions);
    }
    if (is_standing(state)) {
        tally_add(&self->standing, instructions);
    }
    if (state->armed && state->counters.policy_reverts != before.counters.policy_reverts) {
        tally_add(&self->reverting, instructions);
    }
    /* A lesson starts with a restart of the fit, and its probe with the tick after that. */
    if (before.armed && before.motion == UNICYCLE_MOTION_HOLDING && !is_probing(&before) &&
        is_probing(state)) {
        tally_add(&self->relearning, self->last_instructions);
    }
    self->last_instructions = instructions;
    self->episode_ticks = state->armed ? self->episode_ticks + 1 : 0;
    if (self->episode_ticks > self->longest_stand) {
        self->longest_stand = self->episode_ticks;
    }
}

static void act_between_ticks(run *self, const unicycle_inputs *inputs) {
    if (self->armed.rounds % TICKS_PER_LINE == 1) {
        char line[UNICYCLE_TELEMETRY_BUFFER_BYTES];
        COUNT(&self->telemetry, unicycle_telemetry_line(line, self->controller, inputs));
    } else if (self->armed.rounds == DRIVE_TICK) {
        (void)unicycle_controller_go_to(self->controller, 0.3f);
    } else if (self->armed.rounds == TURN_TICK) {
        (void)unicycle_controller_turn(self->controller, 0.5f);
    }
}

/* The counts mean nothing unless the controller did the work. */
static bool has_learned(const run *self) {
    const uint32_t updates = unicycle_controller_state(self->controller)->progress.policy_updates;
    if (updates == 0 || self->learning.rounds == 0 || self->longest_stand < LEAST_EPISODE_TICKS) {
        fprintf(stderr, "the robot did not learn to stand: %lu policy updates, %lu ticks on end\n",
                (unsigned long)updates, (unsigned long)self->longest_stand);
        return false;
    }
    if (self->counts_standing && self->standing.rounds < LEAST_STANDING_TICKS) {
        fprintf(stderr, "the robot stood without probing for only %lu ticks\n",
                (unsigned long)self->standing.rounds);
        return false;
    }
    return true;
}

static bool control(run *self, FILE *from_world, FILE *to_world) {
    static unicycle_cell memory[CELLS];
    unicycle_config config = unicycle_config_default();
    if (from_world == NULL || to_world == NULL || !pipe_config(from_world, pipe_receive, &config) ||
        unicycle_controller_init(&self->controller, memory, CELLS, &config) != UNICYCLE_OK) {
        fputs("the world sent no usable config\n", stderr);
        return false;
    }
    self->counts_standing = config.critic == UNICYCLE_CRITIC_TRANSITION;
    unicycle_inputs inputs;
    unicycle_outputs outputs;
    while (pipe_receive(from_world, &inputs, sizeof inputs)) {
        tick(self, &inputs, &outputs);
        (void)pipe_send(to_world, &outputs, sizeof outputs);
        act_between_ticks(self, &inputs);
    }
    return has_learned(self);
}

int main(void) {
    FILE *from_world = fopen(PIPE_FROM_WORLD, "rb");
    FILE *to_world = fopen(PIPE_TO_WORLD, "wb");
    run whole = {0};
    if (!control(&whole, from_world, to_world)) {
        return 1;
    }
    tally_print("tick_learning", &whole.learning);
    tally_print("tick_standing", &whole.standing);
    tally_print("tick_armed", &whole.armed);
    tally_print("tick_reverting", &whole.reverting);
    tally_print("tick_relearning", &whole.relearning);
    tally_print("tick_disarmed", &whole.disarmed);
    tally_print("telemetry", &whole.telemetry);
    return 0;
}
