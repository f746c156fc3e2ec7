/* One telemetry line of a robot that is armed and learning, ten minutes after start-up. */
#include "counter.h"
#include "telemetry.h"

enum { IMUS = 2, PERIOD_US = 5000, ARMING_TICK = 400, FIRST_COUNTED_TICK = 1000, TICKS = 2000 };
enum { CELLS = UNICYCLE_CONTROLLER_CELLS(IMUS, UNICYCLE_LAYOUT_AXES, UNICYCLE_CRITIC_TRANSITION) };

static unicycle_cell memory[CELLS];
static unicycle_text line;

static void sense(unicycle_inputs *inputs, int tick) {
    const float motion = tick < ARMING_TICK ? 0.1f : 1.0f;
    inputs->time_us += PERIOD_US;
    for (unicycle_imu_sample *imu = inputs->imus; imu < inputs->imus + IMUS; imu++) {
        imu->time_us = inputs->time_us;
        for (int i = 0; i < 3; i++) {
            imu->accel_mps2[i] = (i == 2 ? 9.81f : 0.0f) + motion * counter_random(-0.5f, 0.5f);
            imu->gyro_radps[i] = motion * counter_random(-0.1f, 0.1f);
        }
    }
    for (int wheel = 0; tick >= ARMING_TICK && wheel < UNICYCLE_AXES; wheel++) {
        inputs->encoders[wheel] += (uint16_t)counter_random(0.0f, 6.0f);
    }
    /* These readings do not answer the motors, so the robot soon disarms as if held. */
    inputs->button = tick >= ARMING_TICK && tick % 2 == 0;
}

int main(void) {
    unicycle_config config = unicycle_config_default();
    config.wheel_radius_m = 0.075f;
    config.wheels[UNICYCLE_REACTION] = (unicycle_wheel_config){1736, 35.0f, UNICYCLE_DRIVE_COAST};
    config.wheels[UNICYCLE_ROLLING] = (unicycle_wheel_config){3020, 18.0f, UNICYCLE_DRIVE_COAST};
    config.imu_count = IMUS;
    config.mounts[1].position_m[0] = -0.1f;
    unicycle_controller *controller = NULL;
    if (unicycle_controller_init(&controller, memory, CELLS, &config) != UNICYCLE_OK) {
        return 1;
    }
    tally lines = {0};
    unicycle_inputs inputs = {.time_us = 600000123, .run_switch = true};
    for (int tick = 0; tick < TICKS; tick++) {
        unicycle_outputs outputs;
        sense(&inputs, tick);
        unicycle_controller_step(controller, &inputs, &outputs);
        if (tick >= FIRST_COUNTED_TICK && outputs.motors_on) {
            COUNT(&lines, unicycle_telemetry_line(&line, controller, &inputs));
        }
    }
    if (lines.rounds == 0) {
        return 1;
    }
    tally_print("telemetry", &lines);
    return 0;
}
