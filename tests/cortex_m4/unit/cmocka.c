#include "cmocka.h"

#include <stdlib.h>

void stand_in_fail(const char *file, int line) {
    printf("%s:%d: failed\n", file, line);
    fflush(stdout);
    _Exit(EXIT_FAILURE);
}

void stand_in_check(bool holds, const char *text, const char *file, int line) {
    if (!holds) {
        printf("not so: %s\n", text);
        stand_in_fail(file, line);
    }
}

bool stand_in_within(uintmax_t value, uintmax_t low, uintmax_t high) {
    return value >= low && value <= high;
}

int stand_in_run(const struct CMUnitTest *tests, size_t count, int (*setup)(void **state),
                 int (*teardown)(void **state)) {
    void *state = NULL;
    assert_true(setup == NULL || setup(&state) == 0);
    for (size_t i = 0; i < count; i++) {
        puts(tests[i].name);
        tests[i].run(&state);
    }
    assert_true(teardown == NULL || teardown(&state) == 0);
    return EXIT_SUCCESS;
}
