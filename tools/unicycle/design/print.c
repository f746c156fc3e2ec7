/* The verdict as text. */
#include "design/verdict.h"
#include "support/units.h"

#include <math.h>

/* Past this the sine of the lean is more than 4% off the lean, and the model only a guide. */
#define LINEAR_LEAN_RAD 0.5

#define LABEL "  %-26s"

static void print_poles(FILE *stream, const unicycle_pole *poles) {
    fprintf(stream, LABEL, "open-loop poles");
    for (size_t i = 0; i < UNICYCLE_AXIS_STATES; i++) {
        fprintf(stream, "%s%.2f", i > 0 ? ", " : "", (double)poles[i].real);
        if (poles[i].imaginary != 0.0f) {
            fprintf(stream, "%+.2fi", (double)poles[i].imaginary);
        }
    }
    fputs(" 1/s\n", stream);
}

static void print_gain(FILE *stream, const unicycle_axis_assessment *axis) {
    fprintf(stream, LABEL, "gain K, in duty = -K x");
    if (!axis->has_gain) {
        fputs("none\n", stream);
        return;
    }
    fprintf(stream, "%.4g per rad, %.4g per rad/s, %.4g per rad/s of the wheel\n" LABEL,
            (double)axis->gain[0], (double)axis->gain[1], (double)axis->gain[2], "delay margin");
    if (isfinite(axis->delay_margin_s)) {
        fprintf(stream, "%.1f ms\n", 1e3 * axis->delay_margin_s);
    } else {
        fputs("unlimited\n", stream);
    }
}

static void print_lean(FILE *stream, const char *label, double lean_rad) {
    if (lean_rad > LINEAR_LEAN_RAD) {
        fprintf(stream, LABEL "over %.1f rad, where the linear model ends\n", label,
                LINEAR_LEAN_RAD);
    } else {
        fprintf(stream, LABEL "%.3f rad (%.1f degrees)\n", label, lean_rad,
                lean_rad / UNICYCLE_RAD_PER_DEG);
    }
}

static void print_axis(FILE *stream, const char *title, const unicycle_axis_assessment *axis) {
    fprintf(stream, "%s\n", title);
    print_poles(stream, axis->poles);
    fprintf(stream, LABEL "%s\n", "controllable", axis->controllable ? "yes" : "no");
    print_gain(stream, axis);
    print_lean(stream, "largest recoverable lean", axis->lean_rad);
    print_lean(stream, "  without friction", axis->frictionless_lean_rad);
    fputc('\n', stream);
}

static void print_imus(FILE *stream, const design_placement *placement, double sample_age_s) {
    static const char *const shapes[] = {"at one point", "on one line", "in one plane",
                                         "not in one plane"};
    fprintf(stream, "IMUs: %zu, %s\n" LABEL, placement->count, shapes[placement->rank - 1],
            "fusion weights");
    for (size_t i = 0; i < placement->count; i++) {
        fprintf(stream, "%s%.5f", i > 0 ? ", " : "", (double)placement->weights[i]);
    }
    fprintf(stream, "\n" LABEL "%.5f m from the axle\n", "leftover lever arm",
            placement->lever_arm_m);
    fprintf(stream, LABEL "%.3f m/s^2, %.2f times one IMU's (a plain mean has %.2f)\n", "noise",
            placement->noise_mps2, placement->noise_gain, 1.0 / sqrt((double)placement->count));
    fprintf(stream, LABEL "%.1f ms\n\n", "mean age of a sample", 1e3 * sample_age_s);
}

static void print_getting_up(FILE *stream, const design_verdict *verdict) {
    fprintf(stream, "Standing up: it %s get up from the floor%s\n",
            verdict->assessment.can_stand_up ? "can" : "cannot",
            verdict->has_rest_angles ? ""
                                     : " (the file gives no rest angles, so these are assumed)");
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const unicycle_axis_assessment *axis = &verdict->assessment.axes[i];
        fprintf(stream, LABEL "rests at %.1f degrees, rises from up to %.1f, margin %+.1f\n",
                unicycle_robot_axis_name(i), axis->rest_rad / UNICYCLE_RAD_PER_DEG,
                axis->largest_rest_rad / UNICYCLE_RAD_PER_DEG,
                (axis->largest_rest_rad - axis->rest_rad) / UNICYCLE_RAD_PER_DEG);
    }
    fputc('\n', stream);
}

void design_print(FILE *stream, const design_verdict *verdict) {
    const unicycle_assessment *assessment = &verdict->assessment;
    print_axis(stream, "Roll, by the reaction wheel", &assessment->axes[UNICYCLE_ROLL]);
    print_axis(stream, "Pitch, by the rolling wheel", &assessment->axes[UNICYCLE_PITCH]);
    print_imus(stream, &verdict->placement, assessment->sample_age_s);
    print_getting_up(stream, verdict);
    design_print_conclusion(stream, verdict);
}

void design_print_conclusion(FILE *stream, const design_verdict *verdict) {
    fprintf(stream, "By its linear model, this robot %s balance.\n",
            verdict->assessment.can_work ? "can" : "cannot");
    for (size_t i = 0; i < verdict->remark_count; i++) {
        fprintf(stream, "  %s\n", verdict->remarks[i]);
    }
}
