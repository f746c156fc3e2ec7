/* What `unicycle design` tells a builder. */
#ifndef TOOLS_UNICYCLE_DESIGN_VERDICT_H
#define TOOLS_UNICYCLE_DESIGN_VERDICT_H

#include "robot/assess.h"

/* More than can be said against a robot. */
#define DESIGN_MAX_REMARKS (12 * UNICYCLE_AXES)

/* What the IMUs' positions cost. */
typedef struct design_placement {
    size_t count;
    float weights[UNICYCLE_MAX_IMUS];
    size_t rank;
    double lever_arm_m; /* left over, from the axle */
    double noise_gain;
    double noise_mps2; /* of the fused acceleration */
} design_placement;

typedef struct design_verdict {
    unicycle_assessment assessment;
    design_placement placement;
    bool has_rest_angles;
    size_t remark_count;
    char remarks[DESIGN_MAX_REMARKS][256]; /* why it cannot work, or what is marginal */
} design_verdict;

bool design_judge(const unicycle_robot *robot, design_verdict *verdict, unicycle_error *error);

/* Every figure, then the conclusion. */
void design_print(FILE *stream, const design_verdict *verdict);

/* Whether the robot can work, and the remarks. */
void design_print_conclusion(FILE *stream, const design_verdict *verdict);

bool design_print_json(const design_verdict *verdict, unicycle_error *error);

#endif
