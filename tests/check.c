#include "check.h"

#include <math.h>
#include <string.h>

void check_between(double value, double low, double high, const char *text, const char *file,
                   int line) {
    if (!(value >= low && value <= high)) {
        print_error("%s is %.9g, outside %.9g to %.9g\n", text, value, low, high);
        _fail(file, line);
    }
}

void check_contains(const char *text, const char *part, const char *file, int line) {
    if (strstr(text, part) == NULL) {
        print_error("no '%s' in:\n%s\n", part, text);
        _fail(file, line);
    }
}

float random_between(uint64_t *seed, float low, float high) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U; /* Knuth's MMIX generator */
    return low + (high - low) * ((float)(uint32_t)(*seed >> 40) / 16777216.0f);
}

float random_normal(uint64_t *seed) {
    const float radius = sqrtf(-2.0f * logf(1.0f - random_between(seed, 0.0f, 1.0f)));
    return radius * cosf(random_between(seed, 0.0f, (float)(2.0 * PI)));
}
