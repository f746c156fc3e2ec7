/* The stand-in for CMocka, without the text of each condition: an AVR keeps strings in its RAM. */
#ifndef TESTS_AVR_CMOCKA_H
#define TESTS_AVR_CMOCKA_H

#include "../cortex_m4/unit/cmocka.h"

#undef assert_true
#define assert_true(condition) stand_in_check(condition, "see the line", __FILE__, __LINE__)

#endif
