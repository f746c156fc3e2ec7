/* Small stand-ins for newlib's memcpy and memset, which take four times the flash. */
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef uint32_t __attribute__((may_alias)) word;

/* Whether words can be moved at these addresses, which are ored together. */
static inline bool suits_words(uintptr_t addresses, size_t count) {
    return addresses % sizeof(word) == 0 && count >= sizeof(word);
}

void *memcpy(void *restrict to, const void *restrict from, size_t count) {
    unsigned char *next = to;
    const unsigned char *source = from;
    const unsigned char *const end = next + count;
    if (suits_words((uintptr_t)to | (uintptr_t)from, count)) {
        const unsigned char *const words_end = end - count % sizeof(word);
        do {
            *(word *)next = *(const word *)source;
            next += sizeof(word);
            source += sizeof(word);
        } while (next != words_end);
    }
    while (next != end) {
        *next++ = *source++;
    }
    return to;
}

void *memset(void *to, int value, size_t count) {
    unsigned char *next = to;
    const unsigned char *const end = next + count;
    if (suits_words((uintptr_t)to, count)) {
        const unsigned char *const words_end = end - count % sizeof(word);
        do {
            *(word *)next = (unsigned char)value * 0x01010101U;
            next += sizeof(word);
        } while (next != words_end);
    }
    while (next != end) {
        *next++ = (unsigned char)value;
    }
    return to;
}
