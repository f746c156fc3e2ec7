#include "procedure.h"

#include "../controller/controller_internal.h"
#include "../math/scalar.h"
#include "console_tuning.h"

void unicycle_procedure_begin(unicycle_procedure *procedure) {
    *procedure = (unicycle_procedure){.imus = procedure->imus, .running = true};
}

void unicycle_procedure_go_to_step(unicycle_procedure *procedure, unsigned step) {
    procedure->step = (uint8_t)step;
    procedure->step_s = 0.0f;
    procedure->samples = 0;
    procedure->still_windows = 0;
    procedure->prompted = false;
}

void unicycle_procedure_end_test_mode(unicycle_procedure *procedure,
                                      unicycle_controller *controller) {
    if (procedure->in_test_mode) {
        procedure->in_test_mode = false;
        unicycle_controller_stop(controller);
        (void)unicycle_controller_set_test_mode(controller, false);
    }
}

void unicycle_procedure_fail(unicycle_procedure *procedure, unicycle_controller *controller,
                             const char *failure) {
    if (procedure->running && procedure->failure == NULL) {
        procedure->failure = failure;
        unicycle_procedure_end_test_mode(procedure, controller);
    }
}

void unicycle_procedure_watch(unicycle_procedure *procedure, unicycle_controller *controller) {
    if (procedure->running) {
        procedure->step_s += unicycle_controller_build(controller)->period_s;
        if (procedure->step_s > STEP_LIMIT_S) {
            const bool blind = unicycle_controller_state(controller)->estimate.imus_in_use == 0;
            unicycle_procedure_fail(procedure, controller,
                                    blind ? unicycle_blocker_message(UNICYCLE_BLOCKER_NO_IMU)
                                          : "timed out");
        }
    }
}

unsigned unicycle_procedure_window(unicycle_procedure *procedure,
                                   const unicycle_controller *controller) {
    const unsigned samples = ++procedure->samples;
    if ((float)samples * unicycle_controller_build(controller)->period_s < WINDOW_S) {
        return 0;
    }
    procedure->samples = 0;
    return samples;
}

/* Turns each sum into its window's mean. False if one strays from the mean so far. */
static bool close_window(unicycle_imu_averages *imus, size_t imu_count, unsigned samples) {
    bool still = true;
    for (unicycle_imu_averages *imu = imus; imu < imus + imu_count; imu++) {
        for (size_t i = 0; i < 3; i++) {
            imu->sum_mps2[i] /= (float)samples;
            still = still && fabsf(imu->sum_mps2[i] - imu->mean_mps2[i]) < STILL_CHANGE_MPS2;
        }
    }
    return still;
}

/* The window in which the robot came to rest is only compared with, and not averaged in. */
static void update_means(unicycle_imu_averages *imus, size_t imu_count, unsigned still_windows) {
    for (unicycle_imu_averages *imu = imus; imu < imus + imu_count; imu++) {
        for (size_t i = 0; i < 3; i++) {
            const float change = imu->sum_mps2[i] - imu->mean_mps2[i];
            imu->mean_mps2[i] = still_windows > 1
                                    ? imu->mean_mps2[i] + change / (float)still_windows
                                    : imu->sum_mps2[i];
        }
    }
}

bool unicycle_procedure_is_still(unicycle_procedure *procedure,
                                 const unicycle_controller *controller,
                                 const unicycle_inputs *inputs) {
    const size_t imu_count = unicycle_controller_build(controller)->imu_count;
    const uint32_t in_use = unicycle_controller_state(controller)->estimate.imus_in_use;
    bool turning = in_use == 0; /* for all that is known */
    for (size_t imu = 0; imu < imu_count; imu++) {
        const unicycle_imu_sample *sample = &inputs->imus[imu];
        const bool delivers = (in_use >> imu & 1u) != 0;
        float *sum_mps2 = procedure->imus[imu].sum_mps2;
        for (size_t i = 0; i < 3; i++) {
            sum_mps2[i] = (procedure->samples > 0 ? sum_mps2[i] : 0.0f) +
                          (delivers ? sample->accel_mps2[i] : 0.0f);
            turning = turning || (delivers && fabsf(sample->gyro_radps[i]) > STILL_RATE_RADPS);
        }
    }
    if (turning) {
        procedure->samples = 0;
        procedure->still_windows = 0;
        return false;
    }
    const unsigned samples = unicycle_procedure_window(procedure, controller);
    if (samples == 0) {
        return false;
    }
    const bool still = close_window(procedure->imus, imu_count, samples);
    procedure->still_windows = still ? (uint8_t)(procedure->still_windows + 1) : 0;
    update_means(procedure->imus, imu_count, procedure->still_windows);
    return procedure->still_windows >= STILL_WINDOWS;
}

float unicycle_cosine_between(const float a[3], const float b[3]) {
    return unicycle_dot(a, b, 3) / sqrtf(unicycle_dot(a, a, 3) * unicycle_dot(b, b, 3));
}
