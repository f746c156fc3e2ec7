/* Names wiring and mounting faults from what the self-test saw. */
#ifndef UNICYCLE_DIAGNOSIS_H
#define UNICYCLE_DIAGNOSIS_H

#include "text.h"

#include <unicycle/config.h>

#define UNICYCLE_NO_INPUT 2

/* Which encoder answered a stimulus, or UNICYCLE_NO_INPUT, and which way it counted. */
typedef struct unicycle_response {
    uint8_t encoder;
    bool backwards;
} unicycle_response;

/* How fast a wheel ran at a steady duty. All zeros if it was not run. */
typedef struct unicycle_spin {
    float duty;
    float speed_radps;
    bool settled;
} unicycle_spin;

/* Directions are seen through the wiring settings, so a fault that they correct is not one. */
typedef struct unicycle_observations {
    unicycle_response by_hand[UNICYCLE_AXES];  /* to each wheel, turned forwards */
    unicycle_response by_motor[UNICYCLE_AXES]; /* to a positive duty on each motor output */
    uint8_t current_input[UNICYCLE_AXES];      /* of each motor output, or UNICYCLE_NO_INPUT */
    unicycle_spin spins[UNICYCLE_AXES];
} unicycle_observations;

/* The number of different faults that unicycle_diagnose_wiring() knows. */
#define UNICYCLE_WIRING_FAULTS 14

extern const char *const unicycle_wheel_names[UNICYCLE_AXES];

/* False if an encoder is dead. The motors are then not run, since nothing would limit their speed.
 */
bool unicycle_both_encoders_count(const unicycle_observations *seen);

/* If the robot has fault number `fault`, writes a line that names it and its cure. */
void unicycle_diagnose_wiring(unicycle_text *line, const unicycle_observations *seen,
                              const unicycle_wiring *wiring, unsigned fault);

/* The same if wheel number `wheel` cannot have the no-load speed of its `config`. */
void unicycle_diagnose_speed(unicycle_text *line, size_t wheel, const unicycle_spin *spin,
                             const unicycle_wheel_config *config);

/* The same for one IMU, from its mean readings when upright and when tilted forwards. */
void unicycle_diagnose_imu(unicycle_text *line, size_t imu, const unicycle_imu_mount *mount,
                           const float upright_mps2[3], const float tilted_mps2[3]);

#endif
