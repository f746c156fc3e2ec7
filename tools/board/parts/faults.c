#include "parts/faults.h"

#include "chip/core/cpu.h"
#include "chip/peripherals/scb.h"
#include "support/number.h"

#include <string.h>

#define FOR_GOOD_S 1e6

static uint64_t after_ns(const board *self, double seconds) {
    return board_now_ns(self) + (uint64_t)(seconds * SECOND);
}

static void deafen_i2c(board *self, double seconds) {
    self->imus.bus.deaf_until_ns = after_ns(self, seconds);
}

static void hold_sda(board *self, double clocks) {
    self->imus.bus.clocks_to_free_sda = (unsigned)clocks;
    if (self->chip->pending_reset == RESET_NONE) {
        i2c_bus_watch_lines(&self->imus.bus);
    }
}

static void stretch_i2c(board *self, double microseconds) {
    self->imus.bus.stretch_ns = (uint64_t)(microseconds * MICROSECOND);
}

static void upset_i2c(board *self, double upset) {
    self->imus.bus.upset = (i2c_upset)upset;
}

static void reset_imus(board *self, double unused) {
    (void)unused;
    imus_power_on(&self->imus);
}

static void fit_clones(board *self, double unused) {
    (void)unused;
    imus_swap_for_clones(&self->imus);
}

static void damage_frame(board *self, frame_damage damage, double byte) {
    self->imus.serial_module.damage = damage;
    self->imus.serial_module.damaged_byte = (size_t)byte;
}

static void start_late(board *self, double byte) {
    damage_frame(self, FRAME_STARTS_LATE, byte);
}

static void lose_byte(board *self, double byte) {
    damage_frame(self, FRAME_LOSES_BYTE, byte);
}

static void add_byte(board *self, double byte) {
    damage_frame(self, FRAME_GAINS_BYTE, byte);
}

static void flip_bit(board *self, double byte) {
    damage_frame(self, FRAME_FLIPS_BIT, byte);
}

static void send_decoys(board *self, double unused) {
    (void)unused;
    self->imus.serial_module.sends_decoys = true;
}

static void overrun(board *self, double unused) {
    (void)unused;
    self->imus.serial_module.overrun_pending = true;
    if (self->chip->pending_reset == RESET_NONE) {
        gy95t_check_overrun(&self->imus.serial_module);
    }
}

static void throttle_link(board *self, double bytes_per_s) {
    const double byte_s = 10.0 / self->wifi.spec->baud;
    uint64_t hold_ns = NEVER;
    if (bytes_per_s > 0.0) {
        hold_ns =
            bytes_per_s * byte_s < 1.0 ? (uint64_t)((1.0 / bytes_per_s - byte_s) * SECOND) : 0;
    }
    self->wifi.hold_ns = hold_ns;
}

static void raise_hard_fault(board *self, double unused) {
    (void)unused;
    scb_note_hard_fault(self->chip);
}

void board_stall(board *self, uint64_t until_ns) {
    self->chip->cpu->thread_hangs_until_ns = until_ns;
}

static void hang(board *self, double with_handlers) {
    board_stall(self, NEVER);
    self->chip->cpu->handlers_hang_until_ns = with_handlers > 0.0 ? NEVER : 0;
}

static void reset(board *self, double cause) {
    if (self->chip->pending_reset != RESET_POWER) {
        self->chip->pending_reset = (reset_cause)cause;
    }
}

static void cut_power_in_flash(board *self, double step) {
    self->chip->power_fails_at = self->chip->flash_steps + (uint64_t)step;
}

static void set_supply(board *self, double volts) {
    self->chip->supply_v = volts;
}

static void hold_button(board *self, double seconds) {
    self->button_stuck_until_ns = after_ns(self, seconds);
}

static void set_watchdog_clock(board *self, double hz) {
    const bool running = self->chip->pending_reset == RESET_NONE;
    if (running) {
        chip_catch_up(self->chip);
    }
    self->chip->lsi_hz = (uint32_t)hz;
    if (running) {
        chip_refresh(self->chip);
    }
}

typedef struct fault_kind {
    const char *name;
    const char *unit; /* null if it takes no value */
    void (*start)(board *self, double value);
    double usual, low, high;
    const char *meaning;
} fault_kind;

/* clang-format off */
static const fault_kind kinds[] = {
    {"i2c-nack", "S", deafen_i2c, FOR_GOOD_S, 0, FOR_GOOD_S, "the first IMU on I2C does not acknowledge"},
    {"i2c-sda-low", "CLOCKS", hold_sda, 8, 1, 1e9, "an IMU holds SDA low until it is clocked free"},
    {"i2c-stretch", "US", stretch_i2c, 200, 0, 1e6, "an IMU holds SCL low after each byte"},
    {"i2c-glitch", NULL, upset_i2c, I2C_GLITCH, 0, 0, "a read breaks off, with SDA left low"},
    {"i2c-false-error", NULL, upset_i2c, I2C_FALSE_ERROR, 0, 0, "BERR is set in a sound read"},
    {"imus-reset", NULL, reset_imus, 0, 0, 0, "the supply of the IMUs dips, and they start anew"},
    {"mpu6050-clone", NULL, fit_clones, 0, 0, 0, "each MPU6050 is really an MPU6500"},
    {"uart-offset", "BYTE", start_late, 10, 0, 31, "a GY-95T's next frame starts at this byte"},
    {"uart-lose", "BYTE", lose_byte, 10, 0, 31, "that frame loses this byte"},
    {"uart-add", "BYTE", add_byte, 10, 0, 31, "it gains a byte before this one"},
    {"uart-flip", "BYTE", flip_bit, 10, 0, 31, "a bit of this byte flips"},
    {"uart-decoy", NULL, send_decoys, 0, 0, 0, "each frame has a header among its data"},
    {"uart-overrun", NULL, overrun, 0, 0, 0, "USART1 overruns as soon as it listens"},
    {"link-slow", "BYTES_PER_S", throttle_link, 1000, 1, 1e6, "the WiFi port sends no faster"},
    {"link-absent", NULL, throttle_link, 0, 0, 0, "it sends nothing"},
    {"hard-fault", NULL, raise_hard_fault, 0, 0, 0, "the core takes a hard fault"},
    {"hang", NULL, hang, 0, 0, 0, "the main program spins, and interrupts go on"},
    {"lock-up", NULL, hang, 1, 0, 0, "no code runs at all"},
    {"reset", NULL, reset, RESET_PIN, 0, 0, "the reset button is pressed"},
    {"power-cut", NULL, reset, RESET_POWER, 0, 0, "the power fails for a moment"},
    {"flash-cut", "N", cut_power_in_flash, 1, 1, 1e6, "it fails in the Nth erase or write from now"},
    {"chip-supply", "V", set_supply, 2.6, 1.8, 3.6, "instead of 3.3"},
    {"button-held", "S", hold_button, 5, 0, FOR_GOOD_S, "the button stays down"},
    {"watchdog-clock", "HZ", set_watchdog_clock, 47000, 17000, 47000, "instead of 32000"},
};
/* clang-format on */

static const fault_kind *kind_of(const char *text) {
    const size_t length = strcspn(text, "=");
    for (const fault_kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        if (strlen(kind->name) == length && strncmp(kind->name, text, length) == 0) {
            return kind;
        }
    }
    return NULL;
}

static bool read_value(const fault_kind *kind, const char *text, double *value) {
    const char *equals = strchr(text, '=');
    *value = kind->usual;
    return equals == NULL || (kind->unit != NULL && unicycle_parse_number(equals + 1, value) &&
                              *value >= kind->low && *value <= kind->high);
}

bool board_fault_is_known(const char *text) {
    return kind_of(text) != NULL;
}

bool board_fault_check(const char *text, unicycle_error *error) {
    const fault_kind *kind = kind_of(text);
    double value = 0.0;
    if (kind == NULL) {
        return unicycle_fail(error, "'%s' is no fault of the board", text);
    }
    if (read_value(kind, text, &value)) {
        return true;
    }
    return kind->unit == NULL
               ? unicycle_fail(error, "fault '%s' takes no value", kind->name)
               : unicycle_fail(error, "fault '%s': the value must be from %.10g to %.10g", text,
                               kind->low, kind->high);
}

bool board_fault_fits(const char *text, const unicycle_robot *robot, unicycle_error *error) {
    const bool has_serial = imus_include(robot, UNICYCLE_IMU_GY95T);
    const char *missing = NULL;
    if (strncmp(text, "uart-", strlen("uart-")) == 0 && !has_serial) {
        missing = "gy95t";
    } else if (strncmp(text, "i2c-", strlen("i2c-")) == 0 && has_serial && robot->imu_count == 1) {
        missing = "IMU on I2C";
    } else if (kind_of(text)->start == fit_clones && !imus_include(robot, UNICYCLE_IMU_MPU6050)) {
        missing = "mpu6050";
    }
    return missing == NULL ||
           unicycle_fail(error, "fault '%s': the robot has no %s", text, missing);
}

void board_fault(board *self, const char *text) {
    const fault_kind *kind = kind_of(text);
    double value = 0.0;
    if (kind != NULL && read_value(kind, text, &value)) {
        analyser_note_fault(&self->analyser);
        kind->start(self, value);
    }
}

void board_faults_print(FILE *stream) {
    for (const fault_kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        char name[32];
        snprintf(name, sizeof name, kind->unit != NULL ? "%s[=%s]" : "%s", kind->name, kind->unit);
        fprintf(stream, "  %-26s%s\n", name, kind->meaning);
    }
}
