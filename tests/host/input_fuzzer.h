/* Seeded abuse of a controller: spoilt inputs, odd calls, and settings at the edge of validity. */
#ifndef TESTS_HOST_INPUT_FUZZER_H
#define TESTS_HOST_INPUT_FUZZER_H

#include <unicycle/controller.h>

/* From 0 to `count` - 1. */
size_t input_fuzzer_pick(uint64_t *seed, size_t count);

/* Spoils one reading, one switch or the time. */
void input_fuzzer_spoil(uint64_t *seed, unicycle_inputs *inputs);

/* Makes one call with any argument, and fails the test if a refused call changes the settings. */
void input_fuzzer_call(uint64_t *seed, unicycle_controller *controller);

/* Sets some of the values to others that are valid, and often extreme. */
void input_fuzzer_stretch(uint64_t *seed, unicycle_settings *settings);

#endif
