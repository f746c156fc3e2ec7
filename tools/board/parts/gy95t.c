#include "parts/gy95t.h"

#include "chip/peripherals/usart.h"

#include <string.h>

enum {
    READ = 0x03,
    WRITE = 0x06,
    FAILED = 0x80,
    BAD_REGISTER = 0x02,
    HEADER_BYTES = 4,
    STOCK_COUNT = GY95T_FRAME_BYTES - HEADER_BYTES - 1,
    STRAY_BYTE = 0x5A
};

typedef struct frame {
    size_t length;
    uint8_t bytes[HEADER_BYTES + IMU_REGISTERS + 2];
} frame;

static const serial_spec spec = {"the GY-95T", USART1, 115200.0, NET_IMU_TX, NET_IMU_RX};

static uint8_t sum_of(const uint8_t *bytes, size_t count) {
    unsigned sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += bytes[i];
    }
    return (uint8_t)sum;
}

static void add_sum(frame *out) {
    out->bytes[out->length] = sum_of(out->bytes, out->length);
    out->length++;
}

static void damage_frame(gy95t *self, frame *out) {
    uint8_t *at = &out->bytes[self->damaged_byte % out->length];
    const size_t rest = (size_t)(out->bytes + out->length - at);
    if (self->damage == FRAME_STARTS_LATE) {
        memmove(out->bytes, at, rest);
        out->length = rest;
    } else if (self->damage == FRAME_LOSES_BYTE) {
        memmove(at, at + 1, rest - 1);
        out->length--;
    } else if (self->damage == FRAME_GAINS_BYTE) {
        memmove(at + 1, at, rest);
        *at = STRAY_BYTE;
        out->length++;
    } else {
        *at ^= 0x40;
    }
    self->damage = FRAME_WHOLE;
}

static void send_registers(gy95t *self) {
    const bool has_sample = self->first <= IMU_ACCEL && self->first + self->count >= IMU_EXTRAS;
    const bool damaged = self->damage != FRAME_WHOLE && has_sample;
    frame out = {HEADER_BYTES, {IMU_ADDRESS, READ, self->first, self->count}};
    if (self->sends_decoys) {
        memcpy(&self->module.registers[IMU_EXTRAS], out.bytes, HEADER_BYTES);
    }
    memcpy(out.bytes + HEADER_BYTES, &self->module.registers[self->first], self->count);
    out.length += self->count;
    add_sum(&out);
    if (damaged && !usart_format_of(self->line.chip, USART1).receiving) {
        return;
    }
    if (damaged) {
        damage_frame(self, &out);
    }
    if (serial_line_send(&self->line, out.bytes, out.length) && has_sample && !damaged) {
        imu_module_note_delivery(&self->module, (imu_delivery){self->module.sampled_ns,
                                                               serial_line_done_ns(&self->line)});
    }
}

static void on_sampled(void *owner) {
    gy95t *self = owner;
    if (!self->module.registers[IMU_ANSWERS_ONLY] && self->line.count <= GY95T_FRAME_BYTES) {
        send_registers(self);
    }
}

static void answer(gy95t *self) {
    const uint8_t function = self->request[1];
    const uint8_t index = self->request[2];
    const uint8_t value = self->request[3];
    if (function == READ && value > 0 && index + value <= IMU_REGISTERS) {
        self->first = index;
        self->count = value;
        send_registers(self);
    } else if (function == WRITE && imu_module_write(&self->module, index, value)) {
        serial_line_send(&self->line, self->request, sizeof self->request);
    } else {
        frame out = {3, {IMU_ADDRESS, (uint8_t)(function | FAILED), BAD_REGISTER}};
        add_sum(&out);
        serial_line_send(&self->line, out.bytes, out.length);
    }
}

static void on_heard(void *listener, uint8_t byte) {
    gy95t *self = listener;
    uint8_t *request = self->request;
    request[self->request_length++] = byte;
    if (self->request_length < GY95T_REQUEST_BYTES) {
        return;
    }
    if (request[0] == IMU_ADDRESS && byte == sum_of(request, GY95T_REQUEST_BYTES - 1)) {
        self->request_length = 0;
        if (imu_module_responds(&self->module)) {
            answer(self);
        }
    } else {
        memmove(request, request + 1, --self->request_length);
    }
}

void gy95t_connect(gy95t *self, chip *mcu, unicycle_world *world, size_t index) {
    *self = (gy95t){.module = {.time = &mcu->time,
                               .world = world,
                               .index = index,
                               .sampled = on_sampled,
                               .owner = self}};
    imu_module_connect(&self->module);
    serial_line_connect(&self->line, &spec, mcu);
    self->line.heard = on_heard;
    self->line.listener = self;
}

void gy95t_power_on(gy95t *self) {
    imu_module_power_on(&self->module);
    self->first = IMU_ACCEL;
    self->count = STOCK_COUNT;
    self->request_length = 0;
}

void gy95t_check_overrun(gy95t *self) {
    if (self->overrun_pending && usart_format_of(self->line.chip, USART1).receiving) {
        self->overrun_pending = false;
        usart_overrun(self->line.chip, USART1);
    }
}
