/* A fixture at one moment, and what its sensors read next. Going back to it and replaying the
 * readings is far quicker than booting and simulating for each input. */
#ifndef TESTS_RECORDING_H
#define TESTS_RECORDING_H

#include "host_fixture.h"

enum {
    RECORDING_TICKS = 600
};

typedef struct recording recording;

/* Runs the bench for RECORDING_TICKS. The recording lasts as long as the program. */
recording *recording_make(host_fixture *bench);

/* Puts the bench back to the start of the recording, and returns it. */
host_fixture *recording_rewind(recording *take);

/* Runs a tick on the next readings, with the bench's own switches, and checks the controller's
 * promises. After the last readings the sensors are silent. */
void recording_tick(recording *take);

#endif
