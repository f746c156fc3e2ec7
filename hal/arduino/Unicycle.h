/* All that a sketch needs: the library, and a robot's parts on the Arduino API. */
#ifndef UNICYCLE_ARDUINO_H
#define UNICYCLE_ARDUINO_H

#include <Arduino.h>
#include <Wire.h>
#include <unicycle/imu_driver.h>
#include <unicycle/unicycle.h>

namespace unicycle {

/* micros() in 64 bits. Call it at least once an hour, and never from an interrupt. */
uint64_t now_us();

/* Paces the loop. On an AVR it also resets a chip whose loop has hung, which stops the motors. */
class Ticker {
  public:
    Ticker();

    /* From 0.001 to 0.1 s. */
    void begin(float period_s);

    /* True once for each tick. Ticks that were missed are skipped. */
    bool is_due();

    /* Returns when it is due. */
    void wait();

  private:
    uint32_t period_us_ = 0;
    uint32_t last_us_ = 0;
};

/* An IMU on I2C. It is set up over its first half second of reads, and again if it resets. */
class Imu {
  public:
    /* `chip` is unicycle_mpu6050 or unicycle_icm20948. The address 0 tries 0x68 and 0x69. */
    explicit Imu(const unicycle_imu_chip &chip, uint8_t address = 0, TwoWire &wire = Wire);
    void begin();

    /* Makes one transfer. Returns whether that has brought a new `sample`. */
    bool read(unicycle_imu_sample &sample);

  private:
    bool carry_out(unicycle_bus_transfer &transfer);

    unicycle_imu_driver driver_;
    TwoWire &wire_;
};

/* A motor's driver. */
class Motor {
  public:
    /* PWM on the enable pin, as on an L298N or L293D. The robot file needs `drive = coast`. */
    static Motor with_enable(uint8_t enable, uint8_t in1, uint8_t in2);

    /* Two PWM inputs, as on a DRV8833 or DRV8871. It needs `drive = brake`. */
    static Motor with_two_pwm(uint8_t in1, uint8_t in2);

    /* A Nidec 24H, whose PWM is inverted and should be about 20 kHz. It needs `drive = brake`. */
    static Motor nidec_24h(uint8_t pwm, uint8_t direction, uint8_t brake);

    /* Leaves the motor off. */
    void begin() const;

    /* `duty` is from -1 to 1. */
    void write(float duty, bool on) const;

  private:
    enum Wiring : uint8_t {
        WITH_ENABLE,
        WITH_TWO_PWM,
        NIDEC_24H
    };

    Motor(Wiring wiring, uint8_t first, uint8_t second, uint8_t third)
        : wiring_(wiring), pins_{first, second, third} {
    }

    Wiring wiring_;
    uint8_t pins_[3];
};

/* A quadrature encoder on two pins that have interrupts. It counts every edge of both. */
template <uint8_t PIN_A, uint8_t PIN_B> class Encoder {
  public:
    static void begin() {
#ifdef NOT_AN_INTERRUPT
        static_assert(digitalPinToInterrupt(PIN_A) != NOT_AN_INTERRUPT &&
                          digitalPinToInterrupt(PIN_B) != NOT_AN_INTERRUPT,
                      "both pins of an encoder need an interrupt");
#endif
        pinMode(PIN_A, INPUT_PULLUP);
        pinMode(PIN_B, INPUT_PULLUP);
        phase_ = phase();
        attachInterrupt(digitalPinToInterrupt(PIN_A), on_edge, CHANGE);
        attachInterrupt(digitalPinToInterrupt(PIN_B), on_edge, CHANGE);
    }

    /* Rises while A leads B. */
    static uint16_t count() {
        noInterrupts();
        const uint16_t count = count_;
        interrupts();
        return count;
    }

  private:
    template <uint8_t PIN> static bool is_high() {
#ifdef ARDUINO_ARCH_AVR /* where digitalRead() takes several microseconds */
        return (*portInputRegister(digitalPinToPort(PIN)) & digitalPinToBitMask(PIN)) != 0;
#else
        return digitalRead(PIN) == HIGH;
#endif
    }

    /* 0 to 3, from the Gray code. */
    static uint8_t phase() {
        const bool a = is_high<PIN_A>();
        return is_high<PIN_B>() ? 3 - a : a;
    }

    /* After a missed edge the direction is unknown, and nothing is counted. */
    static void on_edge() {
        const uint8_t now = phase();
        const uint8_t step = (now - phase_) & 3;
        count_ = count_ + (step == 1) - (step == 3);
        phase_ = now;
    }

    static volatile uint16_t count_;
    static uint8_t phase_;
};

template <uint8_t PIN_A, uint8_t PIN_B> volatile uint16_t Encoder<PIN_A, PIN_B>::count_;
template <uint8_t PIN_A, uint8_t PIN_B> uint8_t Encoder<PIN_A, PIN_B>::phase_;

/* False on an AVR whose variables leave too little RAM for the controller's stack. Nothing else
 * would notice: the stack would overwrite them while the motors run. Call it from setup(). */
bool has_room_for_stack();

/* Prints the next field of a line about `state`, if `serial` can take it without waiting. */
void print_next_field(Print &serial, const unicycle_state &state);

} // namespace unicycle

#endif
