/* `selftest`: guides a person through the moves that show how the robot is wired.
 *
 * A motor and its encoder can only be compared with each other, so the person supplies the outside
 * reference: a forward tilt for the IMUs, and a forward turn of each wheel. */
#include "../controller/controller_internal.h"
#include "../math/scalar.h"
#include "commands.h"
#include "console_tuning.h"

#include <string.h>

/* The steps for the rolling wheel follow those for the reaction wheel. */
enum step {
    UPRIGHT,
    TILT,
    REPORT_IMUS,
    TURN_REACTION,
    TURN_ROLLING,
    ARM,
    REST_BEFORE_REACTION,
    DRIVE_REACTION,
    SPIN_REACTION,
    BRAKE_REACTION,
    REST_BEFORE_ROLLING,
    DRIVE_ROLLING,
    SPIN_ROLLING,
    BRAKE_ROLLING,
    REPORT_CURRENTS,
    REPORT_SPEEDS,
    REPORT_WIRING
};

static const char *const prompts[] = {
    [UPRIGHT] = "upright: hold the robot upright and still",
    [TILT] = "tilt: tilt it 45 degrees forwards and hold it still",
    [TURN_REACTION] = "reaction: turn that wheel once round by hand, clockwise seen from behind",
    [TURN_ROLLING] = "rolling: lift the robot and turn that wheel once round, forwards",
    [ARM] = "arm: both wheels will spin; keep it lifted, set the run switch, press the button",
};

static uint32_t count_of(const unicycle_console *console, size_t encoder) {
    return (uint32_t)console->state->estimate.wheel_counts[encoder];
}

static void go_to_step(unicycle_console *console, unsigned step) {
    unicycle_self_test *test = &console->self_test;
    unicycle_procedure_go_to_step(&console->procedure, step);
    test->next_finding = 0;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        test->step_counts[i] = test->window_counts[i] = count_of(console, i);
        test->current_sum_a[i] = 0.0f;
    }
}

static void next_step(unicycle_console *console) {
    go_to_step(console, console->procedure.step + 1u);
}

/* The encoder that has counted most since `origin`, if that is `turns` of `wheel` or more. */
static unicycle_response response(const unicycle_console *console,
                                  const uint32_t origin[UNICYCLE_AXES], size_t wheel, float turns) {
    const unicycle_build *build = unicycle_controller_build(console->controller);
    float most = turns * (float)build->wheels[wheel].counts_per_turn;
    unicycle_response found = {.encoder = UNICYCLE_NO_INPUT};
    for (size_t encoder = 0; encoder < UNICYCLE_AXES; encoder++) {
        const float counts = (float)(int32_t)(count_of(console, encoder) - origin[encoder]);
        if (fabsf(counts) >= most) {
            most = fabsf(counts);
            found = (unicycle_response){(uint8_t)encoder, counts < 0.0f};
        }
    }
    return found;
}

static void add_currents(unicycle_console *console) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        console->self_test.current_sum_a[i] += console->inputs->current_a[i];
    }
}

/* True at the end of a window in which neither wheel moved. Measures the idle currents too. */
static bool wheels_rest(unicycle_console *console, size_t wheel) {
    unicycle_self_test *test = &console->self_test;
    add_currents(console);
    const unsigned samples = unicycle_procedure_window(&console->procedure, console->controller);
    if (samples == 0) {
        return false;
    }
    const unicycle_response moved = response(console, test->window_counts, wheel, RESTING_TURNS);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        test->window_counts[i] = count_of(console, i);
        test->idle_current_a[i] = test->current_sum_a[i] / (float)samples;
        test->current_sum_a[i] = 0.0f;
    }
    return moved.encoder == UNICYCLE_NO_INPUT;
}

static void wait_for_pose(unicycle_console *console) {
    unicycle_procedure *procedure = &console->procedure;
    if (!unicycle_procedure_is_still(procedure, console->controller, console->inputs)) {
        return;
    }
    const size_t imu_count = unicycle_controller_build(console->controller)->imu_count;
    bool reached = procedure->step == UPRIGHT;
    for (unicycle_imu_averages *imu = procedure->imus; imu < procedure->imus + imu_count; imu++) {
        memcpy(imu->poses_mps2[procedure->step], imu->mean_mps2, sizeof imu->mean_mps2);
        const float cosine = unicycle_cosine_between(imu->poses_mps2[UPRIGHT], imu->mean_mps2);
        reached = reached || cosine < TILTED_COSINE;
    }
    if (reached) {
        next_step(console);
    }
}

static void wait_for_hand(unicycle_console *console, size_t wheel) {
    unicycle_self_test *test = &console->self_test;
    if (!wheels_rest(console, wheel)) {
        return;
    }
    unicycle_response *seen = &test->seen.by_hand[wheel];
    *seen = response(console, test->step_counts, wheel, HAND_TURNS);
    if (seen->encoder == UNICYCLE_NO_INPUT && console->procedure.step_s < HAND_LIMIT_S) {
        return;
    }
    const bool last = wheel == UNICYCLE_ROLLING;
    if (last && !unicycle_both_encoders_count(&test->seen)) {
        go_to_step(console, REPORT_WIRING);
    } else if (last && seen->encoder == test->seen.by_hand[UNICYCLE_REACTION].encoder) {
        unicycle_procedure_fail(&console->procedure, console->controller,
                                "the same wheel was turned twice");
    } else {
        next_step(console);
    }
}

/* First runs once the link has taken the prompt, so only a press after that counts. */
static void wait_for_press(unicycle_console *console) {
    if (unicycle_controller_set_test_mode(console->controller, true) == UNICYCLE_ERROR_ARMED) {
        next_step(console);
    }
    console->self_test.warned = true;
}

static uint8_t find_current_input(const unicycle_self_test *test, unsigned samples) {
    float rise_a[UNICYCLE_AXES];
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        rise_a[i] = fabsf(test->current_sum_a[i] / (float)samples - test->idle_current_a[i]);
    }
    const bool larger = rise_a[1] > rise_a[0];
    const bool clear =
        rise_a[larger] > CLEAR_CURRENT_A && rise_a[larger] > CLEAR_CURRENT_RATIO * rise_a[!larger];
    return clear ? larger : UNICYCLE_NO_INPUT;
}

/* Each of the next three returns the motor's duty for the coming tick. */

static float drive(unicycle_console *console, size_t motor) {
    unicycle_self_test *test = &console->self_test;
    unicycle_procedure *procedure = &console->procedure;
    add_currents(console);
    procedure->samples++;
    if (procedure->step_s < RAMP_S &&
        response(console, test->step_counts, motor, 1.0f).encoder == UNICYCLE_NO_INPUT) {
        return RAMP_DUTY_PER_S * procedure->step_s;
    }
    test->seen.by_motor[motor] = response(console, test->step_counts, motor, ALIVE_TURNS);
    test->seen.current_input[motor] = find_current_input(test, procedure->samples);
    /* Only a wheel that its own encoder watches is spun up. */
    test->top_duty = unicycle_min(unicycle_max(SPIN_OF_TURN_DUTY * test->duty, SPIN_DUTY), 1.0f);
    const bool spins = test->seen.by_motor[motor].encoder == motor &&
                       test->seen.by_hand[motor].encoder == motor &&
                       console->settings->tuning.duty_limit[motor] >= test->top_duty;
    /* On a torque drive no steady duty gives a steady speed, so its wheel is braked at once. */
    const unicycle_build *build = unicycle_controller_build(console->controller);
    if (spins && build->wheels[motor].drive == UNICYCLE_DRIVE_TORQUE) {
        go_to_step(console, procedure->step + 2u);
        return -test->duty;
    }
    go_to_step(console, procedure->step + (spins ? 1u : 3u));
    return spins ? test->duty : 0.0f;
}

/* Positive in the direction that a positive duty gave. */
static float driven_speed(const unicycle_console *console, size_t motor) {
    const float speed_radps = console->state->estimate.wheel_speed_radps[motor];
    return console->self_test.seen.by_motor[motor].backwards ? -speed_radps : speed_radps;
}

static float spin_up(unicycle_console *console, size_t motor) {
    unicycle_self_test *test = &console->self_test;
    const unicycle_build *build = unicycle_controller_build(console->controller);
    unicycle_spin *spin = &test->seen.spins[motor];
    if (spin->duty == 0.0f) {
        if (test->duty >= test->top_duty || driven_speed(console, motor) > SPIN_SPEED_RADPS) {
            spin->duty = test->duty;
            test->window_counts[motor] = count_of(console, motor);
            return test->duty;
        }
        return unicycle_min(test->duty + RAMP_DUTY_PER_S * build->period_s, test->top_duty);
    }
    const unsigned samples = unicycle_procedure_window(&console->procedure, console->controller);
    if (samples > 0) {
        const int32_t counts = (int32_t)(count_of(console, motor) - test->window_counts[motor]);
        const float turns = fabsf((float)counts) / (float)build->wheels[motor].counts_per_turn;
        const float speed_radps = 2.0f * UNICYCLE_PI * turns / ((float)samples * build->period_s);
        test->window_counts[motor] = count_of(console, motor);
        spin->settled = speed_radps <= (1.0f + SETTLED_GAIN) * spin->speed_radps;
        spin->speed_radps = speed_radps;
        if (spin->settled || console->procedure.step_s > SPIN_LIMIT_S) {
            next_step(console);
        }
    }
    return test->duty;
}

/* The duty falls through zero until the wheel has stopped, since a flywheel would coast for long.
 */
static float brake(unicycle_console *console, size_t motor) {
    const float duty = console->self_test.duty;
    if (driven_speed(console, motor) <= 0.0f || duty <= -console->self_test.top_duty) {
        next_step(console);
        return 0.0f;
    }
    return duty - RAMP_DUTY_PER_S * unicycle_controller_build(console->controller)->period_s;
}

static void run_motor(unicycle_console *console, size_t motor,
                      float (*next_duty)(unicycle_console *, size_t)) {
    float duty[UNICYCLE_AXES] = {0.0f};
    duty[motor] = console->self_test.duty = next_duty(console, motor);
    unicycle_controller_set_test_duty(console->controller, duty);
    if (console->procedure.step == REPORT_CURRENTS) {
        unicycle_procedure_end_test_mode(&console->procedure, console->controller);
    }
}

static void report_imu(unicycle_console *console) {
    const size_t imu_count = unicycle_controller_build(console->controller)->imu_count;
    const size_t imu = console->self_test.next_finding++;
    const unicycle_imu_averages *averages = &console->procedure.imus[imu];
    unicycle_diagnose_imu(&console->line, imu, unicycle_controller_mount(console->controller, imu),
                          averages->poses_mps2[UPRIGHT], averages->poses_mps2[TILT]);
    console->self_test.any_fault |= console->line.length > 0;
    if (imu + 1 == imu_count) {
        next_step(console);
    }
}

static void report_current(unicycle_console *console) {
    static const char *const inputs[] = {"1", "2", [UNICYCLE_NO_INPUT] = "none"};
    const size_t motor = console->self_test.next_finding++;
    unicycle_text_fill(&console->line, "# %_current_input ", unicycle_wheel_names[motor]);
    unicycle_text_put(&console->line, inputs[console->self_test.seen.current_input[motor]]);
    if (motor + 1 == UNICYCLE_AXES) {
        next_step(console);
    }
}

static void report_speed(unicycle_console *console) {
    unicycle_self_test *test = &console->self_test;
    const size_t wheel = test->next_finding++;
    unicycle_diagnose_speed(&console->line, wheel, &test->seen.spins[wheel],
                            &unicycle_controller_build(console->controller)->wheels[wheel]);
    test->any_fault |= console->line.length > 0;
    if (wheel + 1 == UNICYCLE_AXES) {
        next_step(console);
    }
}

static void report_wiring(unicycle_console *console) {
    unicycle_self_test *test = &console->self_test;
    if (test->next_finding < UNICYCLE_WIRING_FAULTS) {
        const unicycle_wiring *wiring = &console->settings->wiring;
        unicycle_diagnose_wiring(&console->line, &test->seen, wiring, test->next_finding++);
        test->any_fault |= console->line.length > 0;
        return;
    }
    unicycle_procedure_end_test_mode(&console->procedure, console->controller);
    unicycle_text_put(&console->line,
                      test->any_fault ? "error: faults found; fix them and test again" : "ok");
}

static void run_step(unicycle_console *console, unsigned step) {
    switch (step) {
    case UPRIGHT:
    case TILT:
        wait_for_pose(console);
        break;
    case REPORT_IMUS:
        report_imu(console);
        break;
    case TURN_REACTION:
    case TURN_ROLLING:
        wait_for_hand(console, step - TURN_REACTION);
        break;
    case DRIVE_REACTION:
    case DRIVE_ROLLING:
        run_motor(console, step == DRIVE_ROLLING, drive);
        break;
    case SPIN_REACTION:
    case SPIN_ROLLING:
        run_motor(console, step == SPIN_ROLLING, spin_up);
        break;
    case BRAKE_REACTION:
    case BRAKE_ROLLING:
        run_motor(console, step == BRAKE_ROLLING, brake);
        break;
    case REPORT_SPEEDS:
        report_speed(console);
        break;
    case REPORT_CURRENTS:
        report_current(console);
        break;
    case REPORT_WIRING:
        report_wiring(console);
        break;
    case ARM:
        wait_for_press(console);
        break;
    default:
        if (wheels_rest(console, UNICYCLE_REACTION)) {
            next_step(console);
        }
    }
}

void unicycle_command_self_test(unicycle_console *console, const char *words) {
    (void)words;
    unicycle_procedure *procedure = &console->procedure;
    if (!procedure->running) {
        /* From the start, so that a stray press cannot set off balancing in the person's hands. */
        const unicycle_status status = unicycle_controller_set_test_mode(console->controller, true);
        if (status != UNICYCLE_OK) {
            unicycle_reply_status(console, status);
            return;
        }
        unicycle_procedure_begin(procedure);
        procedure->in_test_mode = true;
        console->self_test = (unicycle_self_test){0};
    }
    const unicycle_state *state = console->state;
    const unsigned step = procedure->step;
    if (state->armed && !console->self_test.warned) {
        unicycle_procedure_fail(procedure, console->controller, "button pressed too early");
    } else if (!state->armed && step > ARM && step < REPORT_CURRENTS) {
        unicycle_procedure_fail(procedure, console->controller,
                                unicycle_disarm_message(state->disarm_reason));
    } else if (step > ARM || prompts[step] == NULL ||
               !unicycle_reply_prompt(console, prompts[step])) {
        run_step(console, step);
    }
}
