#include "design/remark.h"

#include <stdarg.h>

void design_remark(design_verdict *verdict, size_t axis, const char *format, ...) {
    if (verdict->remark_count == DESIGN_MAX_REMARKS) {
        return;
    }
    char *text = verdict->remarks[verdict->remark_count++];
    const size_t size = sizeof verdict->remarks[0];
    const size_t used = (size_t)snprintf(text, size, "%s: ", unicycle_robot_axis_name(axis));
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, size - used, format, arguments);
    va_end(arguments);
}
