#include "chip/core/context.h"

uint32_t cpu_register(const cpu *self, int id) {
    uint32_t value = 0;
    uc_reg_read(self->engine, id, &value);
    return value;
}

void cpu_set_register(cpu *self, int id, uint32_t value) {
    uc_reg_write(self->engine, id, &value);
}

void cpu_settle(cpu *self) {
    timeline *time = &self->chip->time;
    if (self->owed_cycles != 0) {
        const uint64_t due_ns = ticker_due_ns(&self->clock, self->owed_cycles);
        self->clock.taken += self->owed_cycles;
        self->owed_cycles = 0;
        timeline_advance(time, due_ns);
    }
}
