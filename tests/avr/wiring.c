/* Pins are from the Mega 2560's schematic, and addresses from the ATmega2560's data sheet. */
#include "wiring.h"

#include <avr_adc.h>
#include <avr_extint.h>
#include <avr_ioport.h>
#include <avr_twi.h>

enum {
    PORTB = 0x25,
    PORTC = 0x28,
    PORTH = 0x102,
    DIRECTION_BEFORE_PORT = 1, /* each DDR stands before its PORT */
    TCCR4A = 0xA0,
    TWBR = 0xB8,
    EXTERNAL_INTERRUPTS = 8,
    BITS_PER_BUS_BYTE = 9
};

#define DIVIDER 3.0

typedef struct pin {
    char port;
    int bit;
} pin;

static const struct wheel_pins {
    unsigned enable_bit;       /* of port H */
    unsigned connect_bit;      /* of TCCR4A, which gives that pin to the timer */
    unsigned compare;          /* the address of the timer's OCR */
    unsigned in1_bit, in2_bit; /* of port C */
    pin a, b;
} wheels[UNICYCLE_AXES] = {
    {3, 7, 0xA8, 7, 6, {'E', 4}, {'E', 5}}, /* 6, 30, 31, 2 and 3 */
    {4, 5, 0xAA, 5, 4, {'D', 3}, {'D', 2}}, /* 7, 32, 33, 18 and 19 */
};
static const pin run_switch = {'A', 0}, button = {'A', 1}; /* 22 and 23 */

static bool bit_of(const avr_t *avr, unsigned address, unsigned bit) {
    return (avr->data[address] >> bit & 1) != 0;
}

static bool is_output(const avr_t *avr, unsigned port, unsigned bit) {
    return bit_of(avr, port - DIRECTION_BEFORE_PORT, bit);
}

static bool drives_high(const avr_t *avr, unsigned port, unsigned bit) {
    return is_output(avr, port, bit) && bit_of(avr, port, bit);
}

static void set_pin(avr_t *avr, pin which, bool high) {
    avr_raise_irq(avr_io_getirq(avr, (uint32_t)AVR_IOCTL_IOPORT_GETIRQ(which.port), which.bit),
                  high);
}

/* The core runs timer 4 up to 255 and down again, and the pin is high below the OCR. */
static double enabled_share(const avr_t *avr, const struct wheel_pins *pins) {
    if (is_output(avr, PORTH, pins->enable_bit) && bit_of(avr, TCCR4A, pins->connect_bit)) {
        return avr->data[pins->compare] / 255.0;
    }
    return drives_high(avr, PORTH, pins->enable_bit);
}

static void drive_motor(wiring *self, size_t wheel) {
    const avr_t *avr = self->chip->avr;
    const struct wheel_pins *pins = &wheels[wheel];
    const int direction =
        drives_high(avr, PORTC, pins->in1_bit) - drives_high(avr, PORTC, pins->in2_bit);
    const double duty = direction * enabled_share(avr, pins);
    unicycle_world_drive(self->world, wheel, duty, direction != 0);
    self->outputs.duty[wheel] = (float)duty;
    self->outputs.motors_on |= direction != 0;
}

static void turn_encoder(wiring *self, size_t wheel) {
    uint16_t *told = &self->encoders[wheel];
    const int16_t ahead = (int16_t)(unicycle_world_encoder(self->world, wheel) - *told);
    *told = (uint16_t)(*told + (ahead > 0) - (ahead < 0));
    set_pin(self->chip->avr, wheels[wheel].a, ((*told + 1) & 2) != 0);
    set_pin(self->chip->avr, wheels[wheel].b, (*told & 2) != 0);
}

static void answer(const wiring *self, uint8_t message, uint8_t address, uint8_t data) {
    avr_raise_irq(avr_io_getirq(self->chip->avr, AVR_IOCTL_TWI_GETIRQ(0), TWI_IRQ_INPUT),
                  avr_twi_irq_msg(message, address, data));
}

/* simavr 1.6 gives a bit 1 us, whatever the bus's clock. The rest of its time is added here. */
static void wait_for_bus_byte(avr_t *avr) {
    const unsigned cycles_per_bit = 16U + 2U * avr->data[TWBR];
    avr->cycle += (avr_cycle_count_t)BITS_PER_BUS_BYTE * (cycles_per_bit - CHIP_CYCLES_PER_US);
}

static void on_bus(avr_irq_t *irq, uint32_t value, void *context) {
    (void)irq;
    wiring *self = context;
    const avr_twi_msg_t event = (avr_twi_msg_irq_t){.u.v = value}.u.twi;
    if (event.msg & TWI_COND_STOP) {
        self->imu_is_addressed = false;
        return;
    }
    wait_for_bus_byte(self->chip->avr);
    if (event.msg & TWI_COND_START) {
        self->imu_is_addressed = invensense_begin(&self->imu, event.addr, chip_now_us(self->chip));
    }
    if (!self->imu_is_addressed) {
        return;
    }
    if (event.msg & TWI_COND_READ) {
        answer(self, TWI_COND_READ, event.addr, invensense_read(&self->imu));
        return;
    }
    if (event.msg & TWI_COND_WRITE) {
        invensense_write(&self->imu, event.data);
    }
    answer(self, TWI_COND_ACK, event.addr, 1);
}

static void on_conversion(avr_irq_t *irq, uint32_t value, void *context) {
    (void)irq;
    (void)value;
    wiring *self = context;
    self->times.start_us = chip_now_us(self->chip);
    avr_raise_irq(avr_io_getirq(self->chip->avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_ADC0),
                  (uint32_t)(1000.0 * unicycle_world_battery_v(self->world) / DIVIDER));
}

/* The sketch writes its LEDs just after the motors. */
static void on_led_port(avr_irq_t *irq, uint32_t value, void *context) {
    (void)irq;
    (void)value;
    wiring *self = context;
    tick_times *times = &self->times;
    if (times->start_us != 0 && self->outputs.motors_on) {
        const uint64_t tick_us = chip_now_us(self->chip) - times->start_us;
        times->total_us += tick_us;
        times->longest_us = tick_us > times->longest_us ? tick_us : times->longest_us;
        times->count++;
    }
    times->start_us = 0;
}

void wiring_connect(wiring *self, chip *mega, unicycle_world *world, uint8_t imu_address) {
    avr_t *avr = mega->avr;
    *self = (wiring){.chip = mega,
                     .world = world,
                     .imu = {.kind = INVENSENSE_MPU6050, .address = imu_address, .world = world}};
    invensense_power_on(&self->imu, 0);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_TWI_GETIRQ(0), TWI_IRQ_OUTPUT), on_bus,
                            self);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_OUT_TRIGGER),
                            on_conversion, self);
    avr_irq_register_notify(avr_iomem_getirq(avr, PORTB, NULL, AVR_IOMEM_IRQ_ALL), on_led_port,
                            self);
    /* Or simavr would look at a low pin in every cycle, in case its interrupt is enabled. */
    for (unsigned i = 0; i < EXTERNAL_INTERRUPTS; i++) {
        avr_extint_set_strict_lvl_trig(avr, (uint8_t)i, 0);
    }
}

void wiring_step(wiring *self, const unicycle_scenario *person) {
    avr_t *avr = self->chip->avr;
    unicycle_world_advance(self->world, chip_now_us(self->chip));
    self->outputs = (unicycle_outputs){.led = drives_high(avr, PORTB, 7)}; /* 13 */
    self->battery_led = drives_high(avr, PORTB, 6);                        /* 12 */
    for (size_t wheel = 0; wheel < UNICYCLE_AXES; wheel++) {
        drive_motor(self, wheel);
        turn_encoder(self, wheel);
    }
    set_pin(avr, run_switch, !person->run_switch);
    set_pin(avr, button, !person->button);
}
