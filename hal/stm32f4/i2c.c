#include "i2c.h"

#include "board.h"
#include "clock.h"
#include "core.h"
#include "timer.h"

#include <unicycle/stm32f4.h>

enum {
    STANDARD_HZ = 100000,
    FAST_HZ = 400000,
    STANDARD_BYTE_US = 90,
    FAST_BYTE_US = 23,
    FRAMING_US = 100, /* of a transfer: its STARTs and STOPs, and the interrupts */
    SPARE_BYTES = 2,  /* from the end of the last job to the deadline */
    FADE_US = 10,     /* by which the memory of slow jobs fades at each round of quicker ones */
    FEWEST_TO_RECEIVE = 3,
    APB1_MHZ = CLOCK_APB1_HZ / 1000000,
    I2C1_FUNCTION = 4,
    LINE = PIN_OPEN_DRAIN | PIN_PULL_UP,
    STOP_US = 30,        /* for a STOP to go out, and the bus to rest after it */
    PATIENCE_US = 25000, /* for each byte and each STOP, if the device stretches the clock */
    TIMEOUT_US = 2 * PATIENCE_US, /* between two events: near the end, two bytes make one */
    RECOVERY_STEP_US = 10,
    RECOVERY_PULSES = 9, /* a byte and its acknowledge */
    STEPS_PER_PULSE = 4
};

/* A read is two messages, the register's number and then the data. They are joined by a STOP and
 * a START, because a repeated START at 100 kHz breaks its set-up time (an erratum). */
typedef enum bus_phase {
    IDLE,
    WAITING, /* for the time of the next START */
    SENDING,
    RECEIVING,
    RECOVERING
} bus_phase;

static struct {
    volatile bus_phase phase;
    bool fast;
    i2c_job *job, *end; /* the one under way, and the one after the last */
    uint8_t to_send, sent;
    uint8_t to_receive, received;
    uint8_t recovery_step;
    bool saw_bus_error;
    bool has_moved; /* since the alarm was set */
    bool all_succeeded;
    uint32_t asked_us;   /* when the first job was to begin */
    uint32_t nominal_us; /* what the jobs take if no device stretches the clock */
    uint32_t stretch_us; /* what they have lately taken beyond that */
    uint32_t message_us; /* when the latest message began, or the wait for its START */
} bus;

static void enter(bus_phase phase, uint32_t alarm_us) {
    bus.phase = phase;
    unicycle_timer_set_alarm(ALARM_I2C, alarm_us);
}

static void listen(uint32_t interrupts) {
    I2C1->CR2 = FIELD(I2C_CR2_FREQ, APB1_MHZ) | interrupts;
}

static uint32_t byte_us(void) {
    return bus.fast ? FAST_BYTE_US : STANDARD_BYTE_US;
}

static uint8_t bytes_to_receive(const unicycle_bus_transfer *transfer) {
    if (transfer->is_write) {
        return 0;
    }
    return transfer->count > FEWEST_TO_RECEIVE ? transfer->count : FEWEST_TO_RECEIVE;
}

static uint32_t nominal_us(const unicycle_bus_transfer *transfer) {
    return byte_us() * (3U + bytes_to_receive(transfer)) + FRAMING_US;
}

/* A device that stretches the clock has to be asked earlier. */
static void note_stretch(void) {
    const uint32_t taken_us = timer_now() - bus.asked_us;
    const uint32_t stretch_us = taken_us > bus.nominal_us ? taken_us - bus.nominal_us : 0;
    bus.stretch_us = bus.stretch_us >= stretch_us + FADE_US ? bus.stretch_us - FADE_US : stretch_us;
}

/* Goes on to the next job that has a transfer, if there is one. */
static void begin_job(uint32_t start_us) {
    while (bus.job != bus.end && bus.job->transfer == NULL) {
        bus.job++;
    }
    if (bus.job == bus.end) {
        bus.phase = IDLE;
        return;
    }
    bus.to_send = bus.job->transfer->is_write ? 2 : 1;
    bus.to_receive = bytes_to_receive(bus.job->transfer);
    bus.sent = 0;
    bus.received = 0;
    bus.saw_bus_error = false;
    bus.message_us = start_us;
    enter(WAITING, start_us);
}

static void end_job(bool succeeded) {
    if (bus.job != bus.end) {
        bus.job->succeeded = succeeded;
        bus.job++;
    }
    bus.all_succeeded = bus.all_succeeded && succeeded;
    begin_job(timer_now() + STOP_US);
    if (bus.phase == IDLE && bus.all_succeeded) {
        note_stretch();
    }
}

static void give_lines_to(unsigned mode) {
    unicycle_gpio_configure(BOARD_IMU1_SCL, mode | LINE);
    unicycle_gpio_configure(BOARD_IMU1_SDA, mode | LINE);
}

static void begin_recovery(void) {
    listen(0);
    unicycle_gpio_write(BOARD_IMU1_SCL, true);
    unicycle_gpio_write(BOARD_IMU1_SDA, true);
    give_lines_to(PIN_OUTPUT);
    I2C1->CR1 = I2C_CR1_SWRST;
    bus.recovery_step = 0;
    enter(RECOVERING, timer_now() + RECOVERY_STEP_US);
}

static void end_recovery(void) {
    give_lines_to(PIN_FUNCTION(I2C1_FUNCTION));
    I2C1->CR1 = 0;
    listen(0);
    I2C1->CCR =
        bus.fast ? I2C_CCR_FS | CLOCK_APB1_HZ / (3 * FAST_HZ) : CLOCK_APB1_HZ / (2 * STANDARD_HZ);
    I2C1->TRISE = (bus.fast ? APB1_MHZ * 3 / 10 : APB1_MHZ) + 1; /* 0.3 us or 1 us */
    I2C1->CR1 = I2C_CR1_PE;
    end_job(false);
}

/* Each clock pulse ends in an attempt at a STOP, which succeeds once the device lets go of SDA. */
static void continue_recovery(void) {
    const unsigned step = bus.recovery_step++;
    const bool stopped =
        step > 0 && step % STEPS_PER_PULSE == 0 && unicycle_gpio_read(BOARD_IMU1_SDA);
    if (stopped || step == (RECOVERY_PULSES + 1) * STEPS_PER_PULSE) {
        end_recovery();
        return;
    }
    /* SCL low, SDA low, SCL high, SDA high. */
    unicycle_gpio_write(step % 2 == 0 ? BOARD_IMU1_SCL : BOARD_IMU1_SDA,
                        step % STEPS_PER_PULSE >= 2);
    enter(RECOVERING, timer_now() + RECOVERY_STEP_US);
}

static void begin_message(void) {
    const uint32_t now_us = timer_now();
    const bool stopping = (I2C1->CR1 & I2C_CR1_STOP) != 0;
    if (stopping && now_us - bus.message_us < PATIENCE_US) {
        enter(WAITING, now_us + STOP_US);
        return;
    }
    if (stopping || (I2C1->SR2 & I2C_SR2_BUSY) != 0) {
        begin_recovery();
        return;
    }
    bus.message_us = now_us;
    bus.has_moved = false;
    enter(bus.sent == 0 ? SENDING : RECEIVING, now_us + TIMEOUT_US);
    I2C1->CR1 = I2C_CR1_PE | I2C_CR1_ACK | I2C_CR1_START;
    listen(I2C_CR2_ITEVTEN | I2C_CR2_ITERREN);
}

static void stop(void) {
    listen(0);
    I2C1->CR1 = I2C_CR1_PE | I2C_CR1_STOP;
}

static void send_next(void) {
    if (bus.sent < bus.to_send) {
        const unicycle_bus_transfer *transfer = bus.job->transfer;
        I2C1->DR = bus.sent++ == 0 ? transfer->first_register : transfer->bytes[0];
        return;
    }
    bus.message_us = timer_now();
    stop();
    if (bus.to_receive > 0) {
        enter(WAITING, timer_now() + STOP_US);
    } else {
        bus.job->arrival_us = timer_now();
        end_job(true);
    }
}

static void take_byte(void) {
    bus.job->transfer->bytes[bus.received++] = (uint8_t)I2C1->DR;
}

/* The chip reports bus errors that never happened (an erratum). After a real one the device has
 * let go of the line, so the rest of the message reads as all ones. */
static void finish_reading(void) {
    const unicycle_bus_transfer *transfer = bus.job->transfer;
    const bool cut_short = bus.saw_bus_error && transfer->bytes[bus.received - 1] == UINT8_MAX;
    const uint32_t unstretched_us = bus.message_us + nominal_us(transfer);
    bus.job->arrival_us = timer_has_reached(unstretched_us) ? unstretched_us : timer_now();
    end_job(!cut_short);
}

/* For the last three bytes, wait until the peripheral holds two and stops the clock. The missing
 * acknowledge and the STOP then come in the right place, however late the handler runs. */
static void receive_next(uint32_t status) {
    const int left = bus.to_receive - bus.received;
    const bool holds_two = (status & I2C_SR1_BTF) != 0;
    if (left > 3 && (status & I2C_SR1_RXNE) != 0) {
        take_byte();
    } else if (left == 3 && holds_two) {
        I2C1->CR1 = I2C_CR1_PE;
        take_byte();
    } else if (left == 2 && holds_two) {
        stop();
        take_byte();
        take_byte();
        finish_reading();
        return;
    }
    const bool each_byte = bus.to_receive - bus.received > 3;
    listen(I2C_CR2_ITEVTEN | I2C_CR2_ITERREN | (each_byte ? I2C_CR2_ITBUFEN : 0));
}

static void handle_event(uint32_t status) {
    const bool receiving = bus.phase == RECEIVING;
    if ((status & I2C_SR1_SB) != 0) {
        I2C1->DR = (uint32_t)bus.job->transfer->address << 1 | receiving;
        return;
    }
    if ((status & I2C_SR1_ADDR) != 0) {
        (void)I2C1->SR2; /* clears ADDR */
    }
    if (receiving) {
        receive_next(status);
    } else if ((status & (I2C_SR1_ADDR | I2C_SR1_BTF)) != 0) {
        send_next();
    }
}

void unicycle_stm32f4_i2c1_interrupt(void) {
    if (bus.phase != SENDING && bus.phase != RECEIVING) {
        return;
    }
    const uint32_t status = I2C1->SR1;
    if ((status & I2C_SR1_ARLO) != 0) {
        begin_recovery();
    } else if ((status & I2C_SR1_AF) != 0) {
        I2C1->SR1 = (uint16_t)~I2C_SR1_AF;
        stop();
        end_job(false);
    } else if ((status & I2C_SR1_BERR) != 0) {
        I2C1->SR1 = (uint16_t)~I2C_SR1_BERR;
        bus.saw_bus_error = true;
    } else {
        bus.has_moved = true;
        handle_event(status);
    }
}

void unicycle_i2c_on_alarm(void) {
    if (bus.phase == WAITING) {
        begin_message();
    } else if (bus.phase == RECOVERING) {
        continue_recovery();
    } else if (bus.phase != IDLE && bus.has_moved) {
        bus.has_moved = false;
        enter(bus.phase, timer_now() + TIMEOUT_US);
    } else if (bus.phase != IDLE) {
        begin_recovery(); /* the message has timed out */
    }
}

void unicycle_i2c_start(bool fast) {
    bus.fast = fast;
    enable_clocks(&RCC->APB1ENR, RCC_APB1ENR_I2C1EN);
    enable_interrupt(IRQ_I2C1_EV);
    enable_interrupt(IRQ_I2C1_ER);
    begin_recovery();
}

bool unicycle_i2c_is_idle(void) {
    const bool idle = bus.phase == IDLE;
    memory_barrier();
    return idle;
}

void unicycle_i2c_begin(i2c_job *jobs, size_t count, uint32_t deadline_us) {
    bus.job = jobs;
    bus.end = jobs + count;
    bus.all_succeeded = true;
    bus.nominal_us = 0;
    for (const i2c_job *job = jobs; job != bus.end; job++) {
        bus.nominal_us += job->transfer != NULL ? nominal_us(job->transfer) : 0;
    }
    /* The STOP of the last transfer may still be on its way. */
    const uint32_t earliest_us = timer_now() + STOP_US;
    const uint32_t left_us = deadline_us - earliest_us < BIT(31) ? deadline_us - earliest_us : 0;
    bus.stretch_us = bus.stretch_us < left_us ? bus.stretch_us : left_us; /* so it fades in time */
    const uint32_t lead_us = bus.nominal_us + bus.stretch_us + SPARE_BYTES * byte_us();
    bus.asked_us = lead_us < left_us ? deadline_us - lead_us : earliest_us;
    mask_interrupts();
    begin_job(bus.asked_us);
    unmask_interrupts();
}
