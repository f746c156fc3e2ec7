/* A loop on a simulated robot, with a link and a flash that a test can watch and break. */
#ifndef TESTS_HOST_HOST_FIXTURE_H
#define TESTS_HOST_HOST_FIXTURE_H

#include "devices/flash.h"
#include "robots.h"
#include "world/world.h"

#include <unicycle/unicycle.h>

#define HOST_FIXTURE_NEVER (-1L)

typedef struct host_fixture {
    unicycle_robot robot;
    unicycle_config config; /* takes effect at the next boot */
    unicycle_world *world;
    unicycle_hal hal;
    unicycle_cell *memory; /* exactly as many cells as the header asks for */
    unicycle_loop *loop;
    unicycle_controller *controller;
    const unicycle_state *state;

    uint64_t now_us;
    uint64_t clock_origin_us; /* the board's clock at the world's time 0 */
    bool ended;               /* the port ends */
    bool run_switch, log_switch, button;
    void (*tamper)(unicycle_inputs *inputs);
    unicycle_inputs inputs;
    unicycle_outputs outputs;
    float peak_duty;
    char calls[16]; /* of this tick: 'r'ead, 'w'rite, 'l'ink, 's'torage; runs count once */

    double link_bytes_per_s; /* drains a buffer of 600 bytes */
    double link_backlog;
    uint32_t link_write_us; /* how long a write takes */
    char typed[4096];
    size_t typed_count;
    char *heard; /* all that the link took since fixture_clear() */
    size_t heard_count;

    unicycle_flash flash;
    long flash_steps_left; /* erases and writes until one is torn and the rest do nothing */
    bool power_cut;
    bool stuck_bit; /* writes claim success and leave a bit set */
    bool unreadable[UNICYCLE_STORAGE_SLOTS];
} host_fixture;

/* A booted example robot with its designed policy, held upright; both switches are off. */
host_fixture *host_fixture_open(const char *robot_name, uint64_t seed);
host_fixture *host_fixture_open_robot(const unicycle_robot *robot, uint64_t seed);
void host_fixture_close(host_fixture *bench);
void host_fixture_boot(host_fixture *bench);

/* A CMocka test whose state is a fixture with the nucleo robot. */
#define host_fixture_test(test)                                                                    \
    cmocka_unit_test_setup_teardown(test, host_fixture_set_up, host_fixture_tear_down)
int host_fixture_set_up(void **state);
int host_fixture_tear_down(void **state);

void host_fixture_run(host_fixture *bench, double seconds);
void host_fixture_tick(host_fixture *bench);
void host_fixture_fault(host_fixture *bench, const char *fault);

/* Sets the run switch and presses the button. */
void host_fixture_press(host_fixture *bench);

/* Waits for the gyro calibration, arms the robot and lets it go. */
void host_fixture_stand(host_fixture *bench);

void host_fixture_type(host_fixture *bench, const char *text);
void host_fixture_type_bytes(host_fixture *bench, const char *bytes, size_t count);
void host_fixture_clear(host_fixture *bench);

/* The number of lines heard that start with `start`. */
size_t host_fixture_count(const host_fixture *bench, const char *start);

/* Runs until such a line has been heard, and fails the test if a reply ends first. */
void host_fixture_await(host_fixture *bench, const char *start);

/* Runs until a reply has ended, and returns all that was heard. */
const char *host_fixture_finish(host_fixture *bench);

/* Clears, types a line, and finishes. */
const char *host_fixture_ask(host_fixture *bench, const char *line);

/* The number after the first `label` in `text`. Fails the test if there is none. */
double number_after(const char *text, const char *label);

#endif
