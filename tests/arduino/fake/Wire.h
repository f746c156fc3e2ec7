/* Only declared: the port's use of the bus is tested through the real library. */
#ifndef TESTS_ARDUINO_FAKE_WIRE_H
#define TESTS_ARDUINO_FAKE_WIRE_H

#include <Arduino.h>

struct TwoWire {
    void begin();
    void setClock(uint32_t hz);
    void beginTransmission(uint8_t address);
    size_t write(uint8_t byte);
    size_t write(const uint8_t *bytes, size_t count);
    uint8_t endTransmission();
    uint8_t requestFrom(uint8_t address, uint8_t count);
    int read();
};

extern TwoWire Wire;

#endif
