/* What the self-test and the calibrations share: steps that wait for a person, a time limit, and
 * averages over the time for which the robot has been still. */
#ifndef UNICYCLE_PROCEDURE_H
#define UNICYCLE_PROCEDURE_H

#include <unicycle/controller.h>

#define UNICYCLE_POSES 6

/* The unknowns of one accelerometer's calibration. */
typedef struct unicycle_accel_fit {
    float offset_g[3];
    float stretch[3]; /* the scale less 1 */
} unicycle_accel_fit;

/* Accelerometer readings of one IMU, raw and in its own frame. */
typedef struct unicycle_imu_averages {
    float sum_mps2[3];  /* over the current window */
    float mean_mps2[3]; /* over the still windows */
    float poses_mps2[UNICYCLE_POSES][3];
    unicycle_accel_fit fit; /* to the poses */
} unicycle_imu_averages;

typedef struct unicycle_procedure {
    uint8_t step;
    uint8_t still_windows; /* in a row; each is half a second */
    bool running;
    bool in_test_mode;           /* the controller is, on its behalf */
    bool prompted;               /* the person has been told about this step */
    uint16_t samples;            /* in the current window */
    float step_s;                /* time in this step */
    const char *failure;         /* why it was cut short, or null */
    unicycle_imu_averages *imus; /* one for each IMU */
} unicycle_procedure;

/* Starts at step 0. */
void unicycle_procedure_begin(unicycle_procedure *procedure);
void unicycle_procedure_go_to_step(unicycle_procedure *procedure, unsigned step);

/* Disarms and leaves test mode, if the procedure entered it. */
void unicycle_procedure_end_test_mode(unicycle_procedure *procedure,
                                      unicycle_controller *controller);

/* Cuts a running procedure short, with the motors off if it was driving them. */
void unicycle_procedure_fail(unicycle_procedure *procedure, unicycle_controller *controller,
                             const char *failure);

/* Counts the time. Call it every tick, even while the procedure waits for the link. */
void unicycle_procedure_watch(unicycle_procedure *procedure, unicycle_controller *controller);

/* Counts a sample. Returns the number in the window if this one completes it, and otherwise 0. */
unsigned unicycle_procedure_window(unicycle_procedure *procedure,
                                   const unicycle_controller *controller);

/* Averages the IMUs that deliver. True once they have been still for long enough to use the means.
 */
bool unicycle_procedure_is_still(unicycle_procedure *procedure,
                                 const unicycle_controller *controller,
                                 const unicycle_inputs *inputs);

/* The cosine of the angle between two vectors. */
float unicycle_cosine_between(const float a[3], const float b[3]);

#endif
