/* Prints the released fields of robot_config.h as lines of `name value`. Given a settings file and
 * a layout's number, it prints only the settings that a controller has after loading that file. */
#include "robot_config.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unicycle/storage.h>

#define RECORD_IMUS 8

#define NUMBER(object, field) printf("%s %.9g\n", #field, (double)(object)->field)
#define FLOATS(object, field) print_floats(#field, (object)->field, sizeof((object)->field))

static unsigned char slots[UNICYCLE_STORAGE_SLOTS][UNICYCLE_STORAGE_SLOT_BYTES];

static void print_floats(const char *name, const void *floats, size_t bytes) {
    for (size_t i = 0; i < bytes / sizeof(float); i++) {
        printf("%s %.9g\n", name, ((const float *)floats)[i]);
    }
}

/* In the order of a record of format 1. */
static void print_settings(const unicycle_settings *settings, size_t imu_count) {
    for (size_t i = 0; i < imu_count; i++) {
        FLOATS(&settings->imus[i], accel_offset_mps2);
        FLOATS(&settings->imus[i], accel_scale);
        FLOATS(&settings->imus[i], gyro_offset_radps);
    }
    FLOATS(settings, level_rad);
    NUMBER(&settings->wiring, motor_reversed[0]);
    NUMBER(&settings->wiring, motor_reversed[1]);
    NUMBER(&settings->wiring, encoder_reversed[0]);
    NUMBER(&settings->wiring, encoder_reversed[1]);
    NUMBER(&settings->wiring, currents_swapped);
    NUMBER(&settings->wiring, current_scale);
    NUMBER(&settings->tuning, learn);
    NUMBER(&settings->tuning, probe_duty);
    FLOATS(&settings->tuning, duty_limit);
    FLOATS(&settings->tuning, learning_duty_limit);
    NUMBER(&settings->tuning, safety_angle_rad);
    NUMBER(&settings->tuning, out_of_bounds_s);
    NUMBER(&settings->tuning, episode_limit_s);
    NUMBER(&settings->tuning, log_period_s);
    NUMBER(&settings->tuning, max_speed_mps);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        FLOATS(&settings->policy.axes[i], gain);
        FLOATS(&settings->policy.axes[i], dynamics);
        NUMBER(&settings->policy.axes[i], friction_duty);
        NUMBER(&settings->policy.axes[i], balance_rad);
        NUMBER(&settings->policy.axes[i], delay_s);
    }
    FLOATS(&settings->policy, published_gain);
}

static void print_config(const unicycle_config *config) {
    NUMBER(config, period_s);
    NUMBER(config, wheel_radius_m);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        NUMBER(&config->wheels[i], counts_per_turn);
        NUMBER(&config->wheels[i], no_load_speed_radps);
        NUMBER(&config->wheels[i], drive);
    }
    NUMBER(config, imu_count);
    for (size_t i = 0; i < config->imu_count; i++) {
        FLOATS(&config->mounts[i], position_m);
        FLOATS(&config->mounts[i], rotation);
        NUMBER(config, accel_weights[i]);
    }
    NUMBER(config, layout);
    NUMBER(config, critic);
    NUMBER(config, seed);
    print_settings(&config->settings, config->imu_count);
}

static bool read_slot(void *context, unsigned slot, size_t offset, void *bytes, size_t count) {
    (void)context;
    memcpy(bytes, &slots[slot][offset], count);
    return true;
}

static unicycle_status print_loaded(FILE *file, unicycle_layout layout) {
    memset(slots, 0xFF, sizeof slots);
    if (fread(slots, 1, sizeof slots, file) == 0) {
        return UNICYCLE_ERROR_STORAGE;
    }
    static unicycle_cell
        memory[UNICYCLE_CONTROLLER_CELLS(ROBOT_IMU_COUNT, UNICYCLE_LAYOUT_PUBLISHED, ROBOT_CRITIC)];
    unicycle_config config = robot_config;
    config.layout = layout;
    unicycle_controller *controller = NULL;
    unicycle_status status =
        unicycle_controller_init(&controller, memory, sizeof memory / sizeof *memory, &config);
    if (status == UNICYCLE_OK) {
        const unicycle_hal hal = {.storage_read = read_slot};
        status = unicycle_storage_load(&hal, controller);
        print_settings(unicycle_controller_settings(controller), RECORD_IMUS);
    }
    return status;
}

int main(int argc, char **argv) {
    if (argc != 3) {
        print_config(&robot_config);
        return 0;
    }
    FILE *file = fopen(argv[1], "rb");
    if (file == NULL) {
        perror(argv[1]);
        return 1;
    }
    const unicycle_status status = print_loaded(file, (unicycle_layout)strtol(argv[2], NULL, 10));
    fclose(file);
    if (status != UNICYCLE_OK) {
        fprintf(stderr, "error: %s\n", unicycle_status_message(status));
        return 1;
    }
    return 0;
}
