#include "Unicycle.h"

#ifdef ARDUINO_ARCH_AVR
#include <avr/wdt.h>

extern char __heap_start; /* the end of the variables */
#endif

namespace unicycle {

namespace {

const uint32_t BUS_HZ = 400000;
const uint32_t BUS_PATIENCE_US = 2000;
const int FULL_PWM = 255;
const int LONGEST_FIELD_BYTES = 48;

/* The deepest that was seen on an emulated ATmega2560, and a margin. */
const uint16_t STACK_BYTES = 1550;

/* The duty as analogWrite() takes it. What is no number gives 0. */
int pwm_of(float duty) {
    const float size = fabsf(duty);
    if (size >= 1.0f) {
        return FULL_PWM;
    }
    return size > 0.0f ? static_cast<int>(size * FULL_PWM + 0.5f) : 0;
}

template <typename Value>
void print_field(Print &serial, const __FlashStringHelper *name, Value value) {
    serial.print(name);
    serial.print(value);
}

} // namespace

uint64_t now_us() {
    static uint64_t total_us;
    total_us += static_cast<uint32_t>(micros() - static_cast<uint32_t>(total_us));
    return total_us;
}

Ticker::Ticker() {
#ifdef ARDUINO_ARCH_AVR /* a watchdog that has bitten stays on, at its shortest */
    MCUSR = 0;
    wdt_disable();
#endif
}

void Ticker::begin(float period_s) {
    period_us_ = static_cast<uint32_t>(period_s * 1e6f + 0.5f);
    last_us_ = micros();
#ifdef ARDUINO_ARCH_AVR
    wdt_enable(WDTO_120MS);
#endif
}

bool Ticker::is_due() {
    const uint32_t waited_us = static_cast<uint32_t>(micros() - last_us_);
    if (waited_us < period_us_) {
        return false;
    }
    last_us_ += waited_us - waited_us % period_us_;
#ifdef ARDUINO_ARCH_AVR
    wdt_reset();
#endif
    return true;
}

void Ticker::wait() {
    while (!is_due()) {
    }
}

Imu::Imu(const unicycle_imu_chip &chip, uint8_t address, TwoWire &wire) : wire_(wire) {
    unicycle_imu_driver_init(&driver_, &chip, address);
}

void Imu::begin() {
    wire_.begin();
    wire_.setClock(BUS_HZ);
#if defined(ARDUINO_ARCH_AVR) || defined(WIRE_HAS_TIMEOUT) /* or a stuck bus would hang the loop   \
                                                            */
    wire_.setWireTimeout(BUS_PATIENCE_US, true);
#endif
}

bool Imu::carry_out(unicycle_bus_transfer &transfer) {
    wire_.beginTransmission(transfer.address);
    wire_.write(transfer.first_register);
    if (transfer.is_write) {
        wire_.write(transfer.bytes, transfer.count);
        return wire_.endTransmission() == 0;
    }
    if (wire_.endTransmission() != 0 ||
        wire_.requestFrom(transfer.address, transfer.count) != transfer.count) {
        return false;
    }
    for (uint8_t i = 0; i < transfer.count; i++) {
        transfer.bytes[i] = static_cast<uint8_t>(wire_.read());
    }
    return true;
}

bool Imu::read(unicycle_imu_sample &sample) {
    const uint64_t before_us = sample.time_us;
    unicycle_bus_transfer *transfer = unicycle_imu_driver_next(&driver_, now_us());
    if (transfer != nullptr) {
        const bool succeeded = carry_out(*transfer);
        unicycle_imu_driver_finish(&driver_, succeeded, now_us(), &sample);
    }
    return sample.time_us != before_us;
}

Motor Motor::with_enable(uint8_t enable, uint8_t in1, uint8_t in2) {
    return Motor(WITH_ENABLE, enable, in1, in2);
}

Motor Motor::with_two_pwm(uint8_t in1, uint8_t in2) {
    return Motor(WITH_TWO_PWM, in1, in2, in2);
}

Motor Motor::nidec_24h(uint8_t pwm, uint8_t direction, uint8_t brake) {
    return Motor(NIDEC_24H, pwm, direction, brake);
}

void Motor::begin() const {
    for (const uint8_t pin : pins_) {
        pinMode(pin, OUTPUT);
    }
    write(0.0f, false);
}

void Motor::write(float duty, bool on) const {
    const int pwm = on ? pwm_of(duty) : 0;
    const bool forwards = duty >= 0.0f;
    switch (wiring_) {
    case WITH_ENABLE:
        digitalWrite(pins_[1], on && forwards ? HIGH : LOW);
        digitalWrite(pins_[2], on && !forwards ? HIGH : LOW);
        analogWrite(pins_[0], pwm);
        break;
    case WITH_TWO_PWM: /* both high brakes, and both low is off */
        analogWrite(pins_[forwards ? 0 : 1], on ? FULL_PWM : 0);
        analogWrite(pins_[forwards ? 1 : 0], on ? FULL_PWM - pwm : 0);
        break;
    case NIDEC_24H:
        digitalWrite(pins_[1], forwards ? HIGH : LOW);
        analogWrite(pins_[0], FULL_PWM - pwm);
        digitalWrite(pins_[2], on ? HIGH : LOW);
        break;
    }
}

bool has_room_for_stack() {
#ifdef ARDUINO_ARCH_AVR
    return RAMEND + 1 - reinterpret_cast<uint16_t>(&__heap_start) >= STACK_BYTES;
#else
    return true;
#endif
}

void print_next_field(Print &serial, const unicycle_state &state) {
    static uint8_t next;
    if (serial.availableForWrite() < LONGEST_FIELD_BYTES) {
        return;
    }
    const unicycle_estimate &estimate = state.estimate;
    const uint32_t first_blocker = state.blockers & (0 - state.blockers);
    switch (next++) {
    case 0:
        return print_field(serial, F("roll_deg: "), degrees(estimate.angle_rad[UNICYCLE_ROLL]));
    case 1:
        return print_field(serial, F(", pitch_deg: "), degrees(estimate.angle_rad[UNICYCLE_PITCH]));
    case 2:
        return print_field(serial, F(", reaction_counts: "),
                           static_cast<long>(estimate.wheel_counts[UNICYCLE_REACTION]));
    case 3:
        return print_field(serial, F(", rolling_counts: "),
                           static_cast<long>(estimate.wheel_counts[UNICYCLE_ROLLING]));
    case 4:
        return print_field(serial, F(", battery_v: "), state.battery_v);
    case 5:
        return print_field(serial, F(", stalls: "), state.counters.stalls);
    case 6:
#ifdef ARDUINO_ARCH_AVR /* whose RAM has no room for the words */
        return print_field(serial, F(", last_disarm: "), static_cast<int>(state.disarm_reason));
#else
        return print_field(serial, F(", last_disarm: "),
                           unicycle_disarm_message(state.disarm_reason));
#endif
    default:
        print_field(serial, F(", blocker: "),
                    first_blocker != 0 ? unicycle_blocker_message(first_blocker) : "none");
        serial.println();
        next = 0;
    }
}

} // namespace unicycle
