#include "scenario/summary.h"

#include "support/units.h"

static void print_falls(FILE *stream, const unicycle_score *score) {
    if (score->falls == 0) {
        fputs("falls:      0", stream);
    } else {
        fprintf(stream, "falls:      %u, the last at %.2f s", score->falls, score->last_fall_s);
    }
    if (score->other_disarms > 0) {
        fprintf(stream, " (other disarms: %u)", score->other_disarms);
    }
    fputc('\n', stream);
}

void unicycle_summary_print(FILE *stream, const unicycle_scenario *scenario) {
    const unicycle_score *score = &scenario->score;
    fprintf(stream, "simulated:  %.2f s\n", unicycle_scenario_seconds(scenario));
    print_falls(stream, score);
    if (score->stand_ups > 0) {
        fprintf(stream, "stand-ups:  %u, the last at %.2f s\n", score->stand_ups,
                score->last_stand_up_s);
    }
    fprintf(stream, "tilt:       %.2f degrees RMS", unicycle_tilt_rms_deg(&score->tilt));
    if (score->late_tilt.ticks > 0) {
        fprintf(stream, ", %.2f in the second half", unicycle_tilt_rms_deg(&score->late_tilt));
    }
    fprintf(stream, "\ntop speeds: reaction wheel %.1f rad/s, rolling wheel %.1f rad/s\n",
            score->top_wheel_speed_radps[UNICYCLE_REACTION],
            score->top_wheel_speed_radps[UNICYCLE_ROLLING]);
    fprintf(stream, "ended at:   x %.3f m, y %.3f m, yaw %.1f degrees\n", score->last.position_m[0],
            score->last.position_m[1], score->last.yaw_rad / UNICYCLE_RAD_PER_DEG);
}

void unicycle_summary_warn_of_late_events(FILE *stream, const unicycle_plan *plan) {
    for (size_t i = 0; i < plan->event_count; i++) {
        const unicycle_event *event = &plan->events[i];
        if (event->time_s >= plan->seconds) {
            fprintf(stream, "warning: '%g:%s' will not happen, as the run ends at %g s\n",
                    event->time_s, event->text, plan->seconds);
        }
    }
}

void unicycle_summary_print_line(FILE *stream, const char *bytes, size_t count) {
    while (count > 0 && (bytes[count - 1] == '\r' || bytes[count - 1] == '\n')) {
        count--;
    }
    fprintf(stream, "%.*s\n", (int)count, bytes);
    fflush(stream);
}
