/* Adding to the remarks of a verdict. */
#ifndef TOOLS_UNICYCLE_DESIGN_REMARK_H
#define TOOLS_UNICYCLE_DESIGN_REMARK_H

#include "design/verdict.h"

/* The text follows the name of the axis. */
void design_remark(design_verdict *verdict, size_t axis, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
