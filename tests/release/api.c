/* Compiles and links only while the released functions, fields and values are as they were. */
#include <stddef.h>

#define VALUE(name, value) _Static_assert((name) == (value), #name " has another value")
#define LIMIT(name, value) _Static_assert((name) >= (value), #name " is lower")

#define HAS_TYPE(pointer, ...) _Generic(pointer, __VA_ARGS__ : 1, default : 0)
#define MEMBER(type, field) (((type *)NULL)->field)

#define FIELD(type, field, ...)                                                                    \
    _Static_assert(HAS_TYPE(&MEMBER(type, field), __VA_ARGS__), #field " has another type")

/* An initialiser without names relies on the order, so new fields go last. */
#define FIRST(type, field) _Static_assert(offsetof(type, field) == 0, #field " is not first")
#define NEXT(type, before, field)                                                                  \
    _Static_assert(offsetof(type, field) - offsetof(type, before) - sizeof MEMBER(type, before) <  \
                       __alignof__(MEMBER(type, field)),                                           \
                   #field " does not follow " #before)

#define FUNCTION(name, ...)                                                                        \
    void (*const linked_##name)(void) = (void (*)(void))(name);                                    \
    _Static_assert(HAS_TYPE(&(name), __VA_ARGS__), #name " has another type")

#include "api/released.h"

int main(void) {
    return 0;
}
