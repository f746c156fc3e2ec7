/* What `unicycle design` says of a robot's real parts, which its linear models leave out. */
#ifndef TOOLS_UNICYCLE_DESIGN_PART_REMARKS_H
#define TOOLS_UNICYCLE_DESIGN_PART_REMARKS_H

#include "design/verdict.h"

/* Adds a remark for each flaw of an axis that is large enough to make learning harder. */
void design_remark_on_parts(design_verdict *verdict, const unicycle_robot *robot, size_t axis);

#endif
