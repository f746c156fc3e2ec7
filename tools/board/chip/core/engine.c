#include "chip/core/engine.h"

#include "chip/core/exception.h"
#include "chip/peripherals/flash.h"
#include "chip/peripherals/scb.h"
#include "chip/system/bus.h"
#include "chip/system/nvic.h"
#include "chip/system/rcc.h"

#include <stdlib.h>
#include <string.h>

#define IT_STATE_BITS UINT32_C(0x0600FC00)
#define NO_ADDRESS UINT32_C(0xFFFFFFFF)
#define SYSTEM_PAGE UINT32_C(0x1FFF7000)
#define FLASH_SIZE_REGISTER UINT32_C(0x1FFF7A22)

enum {
    SYSTEM_PAGE_BYTES = 0x1000
};

static void plan_budget(cpu *self) {
    const chip *mcu = self->chip;
    const uint64_t alarm_ns = timeline_next_ns(&mcu->time);
    const uint64_t end_ns = alarm_ns < self->until_ns ? alarm_ns : self->until_ns;
    const uint64_t now_ns = mcu->time.now_ns;
    if (end_ns <= now_ns || nvic_next(mcu) != 0 || mcu->violated ||
        mcu->pending_reset != RESET_NONE || mcu->flash_busy_until_ns > now_ns) {
        self->budget_cycles = 0;
    } else {
        const uint64_t span_ns = end_ns - now_ns < SECOND ? end_ns - now_ns : SECOND;
        self->budget_cycles = span_ns * self->clock.hz / SECOND;
    }
}

static bool must_pause(const cpu *self, uint32_t address) {
    const chip *mcu = self->chip;
    if (mcu->violated || mcu->pending_reset != RESET_NONE) {
        return true;
    }
    const bool stalled = mcu->flash_busy_until_ns > mcu->time.now_ns && address < RAM_BASE;
    if (!stalled && mcu->time.now_ns < self->until_ns && exception_due(self, true) == 0) {
        return false;
    }
    /* Unicorn cannot restore the state of an IT block, so the block ends first. */
    return (cpu_register(self, UC_ARM_REG_XPSR) & IT_STATE_BITS) == 0;
}

static const block *block_at(cpu *self, uint32_t address, uint32_t size) {
    block *cached = block_cache_slot(&self->chip->core.blocks, address);
    if (cached->address != address || cached->size != size) {
        const uint8_t *code = chip_memory(self->chip, address, size);
        *cached = block_decode(code, address, code != NULL ? size : 0);
    }
    return cached;
}

static void on_block(uc_engine *engine, uint64_t address, uint32_t size, void *context) {
    cpu *self = context;
    if (self->owed_cycles >= self->budget_cycles) {
        cpu_settle(self);
        if (must_pause(self, (uint32_t)address)) {
            self->paused = true;
            self->pc = (uint32_t)address;
            uc_emu_stop(engine);
            return;
        }
        plan_budget(self);
    }
    self->chip->core.block_address = (uint32_t)address;
    self->running = block_at(self, (uint32_t)address, size);
    self->instructions += self->running->instructions;
    self->owed_cycles += (uint64_t)self->running->instructions * CYCLES_PER_INSTRUCTION;

    const uint32_t stack_pointer = cpu_register(self, UC_ARM_REG_MSP);
    if (stack_pointer < self->lowest_stack_pointer) {
        self->lowest_stack_pointer = stack_pointer;
    }
    if (self->running->uses_fpu && !scb_fpu_enabled(self->chip)) {
        chip_violation(self->chip, "a floating-point instruction while the FPU is off in CPACR");
        self->budget_cycles = 0;
    }
}

static void on_trap(uc_engine *engine, uint32_t number, void *context) {
    cpu *self = context;
    self->trap = (int)number;
    uc_emu_stop(engine);
}

static uint64_t on_load(uc_engine *engine, uint64_t offset, unsigned size, void *context) {
    (void)engine;
    const bus_window *window = context;
    cpu_settle(window->cpu);
    const uint32_t value = bus_read(window->cpu->chip, window->base + (uint32_t)offset, size);
    plan_budget(window->cpu);
    return value;
}

static void on_store(uc_engine *engine, uint64_t offset, unsigned size, uint64_t value,
                     void *context) {
    (void)engine;
    const bus_window *window = context;
    cpu *self = window->cpu;
    cpu_settle(self);
    bus_write(self->chip, window->base + (uint32_t)offset, size, (uint32_t)value);
    ticker_tune(&self->clock, self->chip->time.now_ns, rcc_bus_hz(self->chip, BUS_CORE));
    plan_budget(self);
}

static bool on_bad_access(uc_engine *engine, uc_mem_type type, uint64_t address, int size,
                          int64_t value, void *context) {
    (void)engine;
    cpu *self = context;
    cpu_settle(self);
    if (type == UC_MEM_WRITE_PROT && address - FLASH_BASE < FLASH_BYTES) {
        /* Unicorn drops the store itself, as the memory is read-only. */
        flash_program(self->chip, (uint32_t)address, (unsigned)size, (uint32_t)value);
        plan_budget(self);
        return true;
    }
    const char *access = "jump to";
    if (type == UC_MEM_WRITE_PROT || type == UC_MEM_WRITE_UNMAPPED) {
        access = "write to";
    } else if (type == UC_MEM_READ_PROT || type == UC_MEM_READ_UNMAPPED) {
        access = "read of";
    }
    chip_violation(self->chip, "hard fault: %s the bad address 0x%08X", access, (unsigned)address);
    return false;
}

static uc_err map_flash(cpu *self, uint32_t base) {
    const uc_err status =
        uc_mem_map_ptr(self->engine, base, FLASH_BYTES, UC_PROT_ALL, self->chip->flash);
    return status != UC_ERR_OK
               ? status
               : uc_mem_protect(self->engine, base, FLASH_BYTES, UC_PROT_READ | UC_PROT_EXEC);
}

/* The page with the chip's serial number, which reads as zeros, and its flash size. */
static bool map_system_page(cpu *self) {
    const uint16_t flash_kb = FLASH_BYTES / 1024;
    return uc_mem_map(self->engine, SYSTEM_PAGE, SYSTEM_PAGE_BYTES, UC_PROT_READ) == UC_ERR_OK &&
           uc_mem_write(self->engine, FLASH_SIZE_REGISTER, &flash_kb, sizeof flash_kb) == UC_ERR_OK;
}

static bool map_memory(cpu *self) {
    static const uint32_t windows[][2] = {
        {0x22000000, RAM_BYTES * 32}, /* RAM's bit-band alias */
        {0x40000000, 0x04000000},     /* peripherals and their alias */
        {0x50000000, 0x00040000},     /* USB */
        {0xE0000000, 0x00100000},     /* the core's own */
    };
    bool mapped = map_flash(self, FLASH_BASE) == UC_ERR_OK && map_flash(self, 0) == UC_ERR_OK &&
                  map_system_page(self) &&
                  uc_mem_map_ptr(self->engine, RAM_BASE, RAM_BYTES, UC_PROT_ALL, self->chip->ram) ==
                      UC_ERR_OK;
    for (size_t i = 0; i < COUNT_OF(windows); i++) {
        bus_window *window = &self->windows[i];
        *window = (bus_window){self, windows[i][0]};
        mapped = mapped && uc_mmio_map(self->engine, window->base, windows[i][1], on_load, window,
                                       on_store, window) == UC_ERR_OK;
    }
    return mapped;
}

typedef void (*any_function)(void);

static bool add_hook(cpu *self, int type, any_function function) {
    void *callback = NULL; /* Unicorn takes a data pointer, and C has no cast to one */
    memcpy(&callback, &function, sizeof callback);
    uc_hook handle = 0;
    return uc_hook_add(self->engine, &handle, type, callback, self, 1, 0) == UC_ERR_OK;
}

bool engine_open(cpu *self, unicycle_error *error) {
    /* With UC_MODE_MCLASS, Unicorn 2.0 would ignore the model and give a Cortex-M33. */
    const bool opened = uc_open(UC_ARCH_ARM, UC_MODE_THUMB, &self->engine) == UC_ERR_OK &&
                        uc_ctl_set_cpu_model(self->engine, UC_CPU_ARM_CORTEX_M4) == UC_ERR_OK &&
                        map_memory(self) && add_hook(self, UC_HOOK_BLOCK, (any_function)on_block) &&
                        add_hook(self, UC_HOOK_INTR, (any_function)on_trap) &&
                        add_hook(self, UC_HOOK_MEM_INVALID, (any_function)on_bad_access) &&
                        uc_ctl_exits_enable(self->engine) == UC_ERR_OK &&
                        uc_context_alloc(self->engine, &self->after_reset) == UC_ERR_OK &&
                        uc_context_save(self->engine, self->after_reset) == UC_ERR_OK;
    return opened || unicycle_fail(error, "cannot set up Unicorn's Cortex-M4");
}

uc_err engine_run(cpu *self) {
    self->paused = false;
    self->trap = NO_TRAP;
    plan_budget(self);
    const uc_err status = uc_emu_start(self->engine, self->pc | 1, NO_ADDRESS, 0, 0);
    if (!self->paused) {
        self->pc = cpu_register(self, UC_ARM_REG_PC);
    }
    cpu_settle(self);
    return status;
}
