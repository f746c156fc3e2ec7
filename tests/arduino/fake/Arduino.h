/* As much of the Arduino API as the port uses. */
#ifndef TESTS_ARDUINO_FAKE_ARDUINO_H
#define TESTS_ARDUINO_FAKE_ARDUINO_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>

enum {
    LOW = 0,
    HIGH = 1,
    OUTPUT,
    INPUT_PULLUP,
    CHANGE
};

struct FakePin {
    int mode;
    int level; /* 0 to 255 */
    void (*interrupt)();
};

extern FakePin fake_pins[8];
extern uint32_t fake_us; /* each reading adds 1 */

inline uint32_t micros() {
    return fake_us++;
}
inline void pinMode(uint8_t pin, int mode) {
    fake_pins[pin].mode = mode;
}
inline void analogWrite(uint8_t pin, int level) {
    fake_pins[pin].level = level;
}
inline void digitalWrite(uint8_t pin, int level) {
    analogWrite(pin, 255 * level);
}
inline int digitalRead(uint8_t pin) {
    return fake_pins[pin].level != 0;
}
inline void attachInterrupt(uint8_t pin, void (*call)(), int) {
    fake_pins[pin].interrupt = call;
}
inline void noInterrupts() {
}
inline void interrupts() {
}

#define digitalPinToInterrupt(pin) (pin)
#define degrees(rad) ((rad)*57.29578)

class __FlashStringHelper;
#define F(text) reinterpret_cast<const __FlashStringHelper *>(text)

struct Print {
    int availableForWrite();
    template <typename Value> void print(Value) {
    }
    void println();
};

#endif
