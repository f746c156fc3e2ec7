/* The HAL of a PC: a simulated robot, the person who handles it, a link and storage. */
#ifndef UNICYCLE_RIG_H
#define UNICYCLE_RIG_H

#include "devices/clock.h"
#include "devices/flash.h"
#include "person_link.h"

/* How the rig meets the outside. All zeros: as fast as possible, and no socket. */
typedef struct unicycle_rig_options {
    bool realtime;
    bool listen; /* implies realtime and telemetry */
    uint16_t port;
    bool telemetry; /* the log switch */
} unicycle_rig_options;

/* A group of options whose target is a unicycle_rig_options, and its help text. */
extern const unicycle_option unicycle_rig_option_table[];

#define UNICYCLE_RIG_USAGE                                                                         \
    "  --realtime                keep to the clock instead of running flat out\n"                  \
    "  --listen PORT             serve the link on 127.0.0.1, in real time; 0 picks a port\n"      \
    "  --telemetry               print the telemetry lines\n"

/* Refuses a plan that these options cannot serve. */
bool unicycle_rig_options_check(const unicycle_rig_options *options, const unicycle_plan *plan,
                                unicycle_error *error);

/* Whoever follows the run. Each function may be null. The first two are called between ticks. */
typedef struct unicycle_observer {
    void *context;
    void (*tick)(void *context, unicycle_news news);
    void (*event)(void *context, const unicycle_event *event);
    void (*line)(void *context, const char *bytes, size_t count); /* that the robot sent */
} unicycle_observer;

typedef struct unicycle_rig {
    unicycle_hal hal; /* its wait_tick ends the program with the scenario, or on an interrupt */
    unicycle_observer observer;
    unicycle_rig_options options;
    unicycle_world *world;
    unicycle_scenario scenario;
    unicycle_flash flash;
    unicycle_inputs inputs; /* of the latest tick */
    unicycle_outputs outputs;

    uint64_t now_us;
    uint64_t period_us;
    unicycle_pacer pacer;
    unicycle_link_socket socket;
    unicycle_person_link person;
    size_t typed_event; /* where the plan's console lines have got to */
    size_t typed_bytes;
} unicycle_rig;

/* The rig and the plan stay in place until it is closed. Prints a socket's address to stderr. */
bool unicycle_rig_open(unicycle_rig *rig, const unicycle_robot *robot, const unicycle_plan *plan,
                       const unicycle_rig_options *options, unicycle_error *error);

/* Harmless on a zeroed rig, or one that failed to open. */
void unicycle_rig_close(unicycle_rig *rig);

/* Fails unless a controller with this config can run the robot in the file `path`. */
bool unicycle_rig_fits(const unicycle_robot *robot, const char *path, const unicycle_config *config,
                       unicycle_error *error);

#endif
