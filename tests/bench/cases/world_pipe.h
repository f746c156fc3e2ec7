/* How a controller under QEMU and the simulated robot on the PC talk: through two named pipes in
 * the working folder. The world sends a config, then inputs; the controller answers with outputs.
 */
#ifndef BENCH_WORLD_PIPE_H
#define BENCH_WORLD_PIPE_H

#include <stdbool.h>
#include <stdio.h>
#include <unicycle/config.h>

#define PIPE_FROM_WORLD "inputs"
#define PIPE_TO_WORLD "outputs"

static inline bool pipe_send(FILE *pipe, void *bytes, size_t count) {
    return fwrite(bytes, count, 1, pipe) == 1 && fflush(pipe) == 0;
}

static inline bool pipe_receive(FILE *pipe, void *bytes, size_t count) {
    return fread(bytes, count, 1, pipe) == 1;
}

/* Sends or receives a config. The two processors lay out its parts alike, except for enums and
 * size_t; these fit in their first byte. */
static inline bool pipe_config(FILE *pipe, bool (*move)(FILE *, void *, size_t),
                               unicycle_config *config) {
    bool moved = move(pipe, &config->period_s, sizeof config->period_s) &&
                 move(pipe, &config->wheel_radius_m, sizeof config->wheel_radius_m) &&
                 move(pipe, &config->imu_count, 1) && move(pipe, &config->layout, 1) &&
                 move(pipe, &config->critic, 1) &&
                 move(pipe, config->mounts, sizeof config->mounts) &&
                 move(pipe, &config->settings, sizeof config->settings);
    for (size_t wheel = 0; wheel < UNICYCLE_AXES; wheel++) {
        moved =
            moved && move(pipe, &config->wheels[wheel], offsetof(unicycle_wheel_config, drive) + 1);
    }
    return moved;
}

#endif
