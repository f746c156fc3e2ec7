#include <unicycle/unicycle.h>

const char *unicycle_version(void) {
    return UNICYCLE_VERSION;
}
