#include "parts/board.h"

#include "chip/peripherals/timer.h"

#include <math.h>

#define CURRENTS_FRESH_NS (250 * MICROSECOND)
#define ADC_REFERENCE_V 3.3
#define ADC_LARGEST_COUNT 4095.0

enum {
    REACTION_CURRENT_CHANNEL = 4,
    BATTERY_CHANNEL = 8,
    ROLLING_CURRENT_CHANNEL = 14,
    TEMPERATURE_CHANNEL = 16,
    REFERENCE_CHANNEL = 17,
    ROOM_TEMPERATURE_COUNTS = 943, /* 0.76 V */
    REFERENCE_COUNTS = 1502        /* 1.21 V */
};

static const serial_spec wifi_spec = {"the WiFi module", USART6, 921600.0, NET_WIFI_TX,
                                      NET_WIFI_RX};
static const serial_spec st_link_spec = {"the ST-LINK", USART2, 0.0, NET_ST_LINK_TX,
                                         NET_ST_LINK_RX};

uint64_t board_now_ns(const board *self) {
    return self->chip->time.now_ns;
}

static unicycle_world *world_now(const board *self) {
    unicycle_world_advance(self->world, board_now_ns(self) / MICROSECOND);
    return self->world;
}

static void drive_motor(board *self, size_t wheel) {
    const motor_wiring wiring = self->wiring.motors[wheel];
    const motor_drive drive = motor_driver_read(&self->driver, self->chip, wheel, wiring);
    const motor_drive before = self->motors[wheel];
    if (drive.pwm_hz > 0.0 && drive.pwm_hz != unicycle_world_robot(self->world)->pwm_hz) {
        unicycle_world_set_pwm(world_now(self), drive.pwm_hz);
    }
    if (wiring != MOTOR_TWO_PWM && drive.pwm_hz > 0.0 && before.enable > 0.0 &&
        drive.direction != before.direction) {
        chip_warning(self->chip, "a motor's direction pins change while its PWM is on");
    }
    if (drive.enable != before.enable) {
        analyser_note_pwm_change(&self->analyser);
    } else if (drive.direction == before.direction && drive.coasts == before.coasts) {
        return;
    }
    self->motors[wheel] = drive;
    self->outputs.duty[wheel] = (float)(drive.enable * drive.direction);
    unicycle_world_drive(world_now(self), wheel, drive.enable * drive.direction, !drive.coasts);
}

static void outputs_changed(void *context) {
    board *self = context;
    unicycle_outputs *outputs = &self->outputs;
    nets_check_contention(self->chip);
    drive_motor(self, UNICYCLE_REACTION);
    drive_motor(self, UNICYCLE_ROLLING);
    outputs->motors_on = outputs->duty[0] != 0.0f || outputs->duty[1] != 0.0f;
    analyser_note_motors(&self->analyser, outputs->motors_on);
    if (net_is_set_up(self->chip, NET_LED)) {
        outputs->led = net_is_driven(self->chip, NET_LED, true);
    }
    i2c_bus_watch_lines(&self->imus.bus);
}

static uint32_t bit_in_port(net which, unsigned port) {
    return net_pin(which) / 16 == port ? BIT(net_pin(which) % 16) : 0;
}

/* The switches close to ground and have no resistor; the button and the I2C lines have one. */
static void port_inputs(void *context, unsigned port, uint32_t *high, uint32_t *low) {
    const board *self = context;
    const bool pressed = self->panel.button || board_now_ns(self) < self->button_stuck_until_ns;
    *high = bit_in_port(NET_BUTTON, port) | bit_in_port(NET_SCL, port) | bit_in_port(NET_SDA, port);
    *low = with_bits(0, bit_in_port(NET_RUN_SWITCH, port), self->panel.run_switch) |
           with_bits(0, bit_in_port(NET_LOG_SWITCH, port), self->panel.log_switch) |
           with_bits(0, bit_in_port(NET_BUTTON, port), pressed) |
           with_bits(0, bit_in_port(NET_SDA, port), !self->imus.bus.sda_high);
}

static uint16_t encoder(void *context, device_id timer) {
    board *self = context;
    if (timer != TIM3 && timer != TIM4) {
        chip_violation(self->chip, "%s counts an encoder, and only TIM3 and TIM4 have one",
                       device_site_of(timer)->name);
    }
    return unicycle_world_encoder(world_now(self),
                                  timer == TIM3 ? UNICYCLE_REACTION : UNICYCLE_ROLLING);
}

/* The currents change slowly, and to advance the world for each conversion would be slow. */
static uint16_t current_counts(board *self, net sensor, size_t wheel) {
    net_require(self->chip, sensor);
    if (board_now_ns(self) >= self->currents_stale_ns) {
        self->currents_stale_ns = board_now_ns(self) + CURRENTS_FRESH_NS;
        for (size_t i = 0; i < UNICYCLE_AXES; i++) {
            self->current_counts[i] = unicycle_world_current_adc(world_now(self), i);
        }
    }
    return self->current_counts[wheel];
}

static uint16_t battery_counts(board *self) {
    net_require(self->chip, NET_BATTERY);
    const double pin_v = unicycle_world_battery_v(world_now(self)) / self->wiring.battery_divider;
    return (uint16_t)lrint(fmin(pin_v / ADC_REFERENCE_V, 1.0) * ADC_LARGEST_COUNT);
}

static uint16_t analog(void *context, unsigned channel) {
    board *self = context;
    if (channel == BATTERY_CHANNEL && self->wiring.battery_divider > 0.0) {
        return battery_counts(self);
    }
    switch (channel) {
    case REACTION_CURRENT_CHANNEL:
        return current_counts(self, NET_REACTION_CURRENT, UNICYCLE_REACTION);
    case ROLLING_CURRENT_CHANNEL:
        return current_counts(self, NET_ROLLING_CURRENT, UNICYCLE_ROLLING);
    case TEMPERATURE_CHANNEL:
        return ROOM_TEMPERATURE_COUNTS;
    case REFERENCE_CHANNEL:
        return REFERENCE_COUNTS;
    default:
        chip_violation(self->chip,
                       "ADC1 converts channel %u, and the sensors are on 4 and 14, "
                       "and on 8 with --battery-divider",
                       channel);
        return 0;
    }
}

static serial_line *line_of(board *self, device_id usart) {
    if (usart == USART1) {
        return &self->imus.serial_module.line;
    }
    return usart == USART6 ? &self->wifi : &self->st_link;
}

static uint64_t serial_hold_ns(void *context, device_id usart) {
    return line_of(context, usart)->hold_ns;
}

static void serial_sent(void *context, device_id usart, uint8_t byte) {
    serial_line_take(line_of(context, usart), byte);
}

static void i2c_start(void *context, double clock_hz) {
    i2c_bus_start(&((board *)context)->imus.bus, clock_hz);
}

static bool i2c_write(void *context, uint8_t byte) {
    return i2c_bus_write(&((board *)context)->imus.bus, byte);
}

static uint8_t i2c_read(void *context, bool acknowledged) {
    return i2c_bus_read(&((board *)context)->imus.bus, acknowledged);
}

static void i2c_stop(void *context) {
    i2c_bus_stop(&((board *)context)->imus.bus);
}

static uint64_t i2c_hold_ns(void *context) {
    return i2c_bus_hold_ns(&((board *)context)->imus.bus);
}

static void encoder_read(board *self, device_id timer) {
    const net first = timer == TIM3 ? NET_REACTION_ENCODER_A : NET_ROLLING_ENCODER_A;
    if (!timer_counts_encoder(self->chip, timer)) {
        if (net_is_set_up(self->chip, first)) { /* else it serves as a plain timer */
            chip_violation(self->chip,
                           "%s is read for its encoder, and is not running in encoder mode",
                           device_site_of(timer)->name);
        }
        return;
    }
    net_require(self->chip, first);
    net_require(self->chip, timer == TIM3 ? NET_REACTION_ENCODER_B : NET_ROLLING_ENCODER_B);
    if (timer == TIM3) {
        const uint64_t samples_ns[ANALYSED_IMUS] = {imus_newest_received_ns(&self->imus, 0),
                                                    imus_newest_received_ns(&self->imus, 1)};
        analyser_note_encoder_read(&self->analyser, !self->outputs.led, samples_ns);
    }
}

static void register_accessed(void *context, device_id id, unsigned offset, bool written) {
    board *self = context;
    if (!written && offset == TIMER_COUNT_OFFSET && (id == TIM3 || id == TIM4)) {
        encoder_read(self, id);
    } else if (written && id == TIM2 && offset >= TIMER_COMPARE_OFFSET) {
        analyser_note_pwm_write(&self->analyser);
    } else if (id == USART1) {
        gy95t_check_overrun(&self->imus.serial_module);
    }
}

static void fell_asleep(void *context) {
    analyser_note_sleep(&((board *)context)->analyser);
}

static void was_reset(void *context, reset_cause cause) {
    board *self = context;
    self->driver = (motor_driver){0};
    analyser_note_reset(&self->analyser, cause);
    if (cause == RESET_POWER) {
        imus_power_on(&self->imus);
    } else {
        i2c_bus_stop(&self->imus.bus); /* it may be left in the middle of a byte */
    }
}

bool board_fits(const unicycle_robot *robot, const board_wiring *wiring, const char *path,
                unicycle_error *error) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        if (wiring->motors[i] == MOTOR_TWO_PWM && robot->wheels[i].drive != UNICYCLE_DRIVE_BRAKE) {
            return unicycle_fail(error, "%s: a motor with two PWM inputs needs drive = brake",
                                 path);
        }
    }
    if (wiring->battery_divider > 0.0 && robot->battery_v == 0.0) {
        return unicycle_fail(error, "%s: a battery divider needs a battery_v", path);
    }
    if (wiring->battery_divider > 0.0 &&
        robot->battery_v > ADC_REFERENCE_V * wiring->battery_divider) {
        return unicycle_fail(error, "%s: that divider gives the pin %.2f V, and it reads up to 3.3",
                             path, robot->battery_v / wiring->battery_divider);
    }
    return imus_fit(robot, path, error);
}

bool board_open(board *self, unicycle_world *world, const board_wiring *wiring,
                unicycle_error *error) {
    const chip_wiring wires = {
        self,           outputs_changed, port_inputs,       encoder,     analog,
        serial_hold_ns, serial_sent,     i2c_start,         i2c_write,   i2c_read,
        i2c_stop,       i2c_hold_ns,     register_accessed, fell_asleep, was_reset};
    *self = (board){.wiring = *wiring, .chip = chip_create(&wires, error), .world = world};
    if (self->chip == NULL) {
        return false;
    }
    imus_connect(&self->imus, self->chip, world);
    serial_line_connect(&self->wifi, &wifi_spec, self->chip);
    serial_line_connect(&self->st_link, &st_link_spec, self->chip);
    analyser_connect(&self->analyser, self->chip,
                     (uint64_t)(unicycle_world_robot(world)->period_s * SECOND + 0.5));
    return true;
}

void board_close(board *self) {
    chip_destroy(self->chip);
    self->chip = NULL;
}

bool board_run(board *self, uint64_t until_ns) {
    const bool ok = chip_run(self->chip, until_ns);
    world_now(self);
    return ok;
}

void board_set_panel(board *self, panel switches) {
    self->panel = switches;
    chip_pins_changed(self->chip);
}
