/* The HAL of the NUCLEO-F401RE robot. */
#include <unicycle/port.h>

#include "battery.h"
#include "board.h"
#include "clock.h"
#include "currents.h"
#include "dma.h"
#include "encoders.h"
#include "flash.h"
#include "i2c.h"
#include "imu/imus.h"
#include "link.h"
#include "motors.h"
#include "supply.h"
#include "timer.h"
#include "watchdog.h"

#include <string.h>
#include <unicycle/stm32f4.h>

enum {
    MOTOR_TIMEOUT_US = 50000, /* without a new duty */
    /* If a tick holds whole periods of the PWM, a pulse begins just after each new duty. */
    PULSE_AFTER_TICK_US = 250,
    MOST_REPRIEVES = 5,
    MESSAGE_TIMEOUT_US = 50000
};

static bool is_running;            /* the clock, the timer and the link are */
static const char *objection;      /* to the config; or null */
static volatile uint8_t reprieves; /* since the latest tick */
static uint32_t period_us;
static uint32_t tick_us; /* when the latest tick was due */

static void restart_motor_timeout(void) {
    unicycle_timer_set_alarm(ALARM_MOTORS, timer_now() + MOTOR_TIMEOUT_US);
}

/* The watchdog is short, for a processor that locks up with the motors on. With them off, a stalled
 * program gets a quarter of a second more, because a reset would lose what it has learned. */
static void on_motor_timeout(void) {
    unicycle_motors_stop();
    if (reprieves < MOST_REPRIEVES) {
        reprieves++;
        unicycle_watchdog_feed();
        restart_motor_timeout();
    }
}

void unicycle_stm32f4_tim5_interrupt(void) {
    const uint32_t alarms = unicycle_timer_take_alarms();
    if ((alarms & ALARM_MOTORS) != 0) {
        on_motor_timeout();
    }
    if ((alarms & ALARM_I2C) != 0) {
        unicycle_i2c_on_alarm();
    }
}

void unicycle_stm32f4_cut_motors(void) {
    unicycle_motors_cut();
    unicycle_gpio_write(BOARD_LED, true);
    unicycle_gpio_configure(BOARD_LED, PIN_OUTPUT);
}

static uint64_t now_us(void *context) {
    (void)context;
    return unicycle_timer_now_us();
}

static bool wait_tick(void *context) {
    (void)context;
    const uint32_t missed = (timer_now() - tick_us) / period_us;
    tick_us += (missed + 1) * period_us;
    unicycle_timer_sleep_until(tick_us);
    unicycle_watchdog_feed();
    reprieves = 0;
    return true;
}

static void read_inputs(void *context, unicycle_inputs *inputs) {
    (void)context;
    unicycle_imus_read(inputs->imus, tick_us + period_us);
    /* The time goes with the encoders, and comes after that of any sample. */
    inputs->time_us = unicycle_timer_now_us();
    unicycle_encoders_read(inputs->encoders);
    unicycle_currents_read(inputs->current_a);
    inputs->battery_v = unicycle_battery_read();
    inputs->run_switch = !unicycle_gpio_read(BOARD_RUN_SWITCH);
    inputs->log_switch = !unicycle_gpio_read(BOARD_LOG_SWITCH);
    inputs->button = !unicycle_gpio_read(BOARD_BUTTON);
}

static void write_outputs(void *context, const unicycle_outputs *outputs) {
    (void)context;
    restart_motor_timeout();
    if (outputs->motors_on) {
        unicycle_motors_drive(outputs->duty);
    } else {
        unicycle_motors_stop();
    }
    unicycle_gpio_write(BOARD_LED, outputs->led);
}

/* Waits for the link, so it is not for use while balancing. */
static void say(const char *text) {
    const uint32_t deadline_us = timer_now() + MESSAGE_TIMEOUT_US;
    const size_t length = strlen(text);
    while (!unicycle_link_write(NULL, text, length) && !timer_has_reached(deadline_us)) {
    }
}

static bool supply_suffices(void) {
    const bool low = unicycle_supply_is_low();
    if (low) {
        say("# the supply is below 2.8 V, too low to write flash: charge the battery\r\n");
    }
    return !low;
}

static bool erase_slot(void *context, unsigned slot) {
    return supply_suffices() && unicycle_flash_erase(context, slot);
}

static bool write_slot(void *context, unsigned slot, size_t offset, const void *bytes,
                       size_t count) {
    return supply_suffices() && unicycle_flash_write(context, slot, offset, bytes, count);
}

static const unicycle_hal board_hal = {
    .now_us = now_us,
    .wait_tick = wait_tick,
    .read = read_inputs,
    .write = write_outputs,
    .link_read = unicycle_link_read,
    .link_write = unicycle_link_write,
    .storage_read = unicycle_flash_read,
    .storage_erase = erase_slot,
    .storage_write = write_slot,
};

static bool start_chip(void) {
    unicycle_stm32f4_cut_motors();
    if (!unicycle_watchdog_allow(WATCHDOG_USUAL_MS) || !unicycle_clock_start()) {
        return false;
    }
    unicycle_supply_start();
    unicycle_timer_start();
    unicycle_dma_start();
    unicycle_link_start();
    return true;
}

static void start_sensors(const unicycle_config *config, float pwm_hz) {
    unicycle_gpio_configure(BOARD_RUN_SWITCH, PIN_PULL_UP);
    unicycle_gpio_configure(BOARD_LOG_SWITCH, PIN_PULL_UP);
    unicycle_gpio_configure(BOARD_BUTTON, PIN_PULL_UP);
    unicycle_encoders_start();
    unicycle_currents_start(pwm_hz);
    unicycle_battery_start();
    unicycle_imus_start(config, period_us); /* last, once port B is set up */
}

/* Null if the config suits the board. */
static const char *objection_to(const unicycle_config *config, float pwm_hz) {
    if (!(config->period_s >= 0.001f && config->period_s <= 0.02f)) {
        return "period_s must be from 0.001 to 0.02";
    }
    const char *to_imus = unicycle_imus_objection(config);
    return to_imus != NULL ? to_imus : unicycle_motors_objection(config, pwm_hz);
}

unicycle_status unicycle_port_open(const unicycle_hal **hal, const unicycle_config *config,
                                   int argc, char **argv) {
    (void)argc;
    (void)argv;
    is_running = start_chip();
    if (!is_running) {
        return UNICYCLE_ERROR_PORT;
    }
    if (unicycle_watchdog_caused_reset()) {
        say("# restarted by the watchdog\r\n");
    }
    const float pwm_hz = config->pwm_hz == 0.0f ? unicycle_motors_usual_pwm_hz() : config->pwm_hz;
    objection = objection_to(config, pwm_hz);
    if (objection != NULL) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    period_us = (uint32_t)(config->period_s * 1e6f + 0.5f);
    tick_us = timer_now();
    unicycle_motors_start(pwm_hz, PULSE_AFTER_TICK_US);
    restart_motor_timeout();
    start_sensors(config, pwm_hz);
    *hal = &board_hal;
    return UNICYCLE_OK;
}

/* The watchdog cannot be stopped, so it restarts the board soon after this. */
int unicycle_port_close(unicycle_status status) {
    unicycle_stm32f4_cut_motors();
    if (is_running && status != UNICYCLE_OK) {
        say("# stopped: ");
        say(objection != NULL ? objection : unicycle_status_message(status));
        say("\r\n");
    }
    return status == UNICYCLE_OK ? 0 : 1;
}
