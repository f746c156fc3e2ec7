#include "tilt/tilt_stats.h"

#include "common/json.h"
#include "support/units.h"
#include "support/vector.h"

static vec3 true_up(const log_row *row) {
    const double roll = row->values[LOG_TRUE_ROLL];
    const double pitch = row->values[LOG_TRUE_PITCH];
    return (vec3){-sin(pitch), sin(roll) * cos(pitch), cos(roll) * cos(pitch)};
}

static void score(tilt_stats *stats, const log_tilt *tilt, vec3 reference, const char *name) {
    const double error_rad = vec3_angle((vec3){tilt->up[0], tilt->up[1], tilt->up[2]}, reference);
    if (isfinite(error_rad) && vec3_length(reference) > 0.0) {
        stats->reference = name;
        stats->scored_rows++;
        stats->error_square_sum_rad2 += error_rad * error_rad;
        stats->error_max_rad = fmax(stats->error_max_rad, error_rad);
    }
}

void tilt_stats_add(tilt_stats *stats, const log_row *row, const log_tilt *tilt, bool only_scored) {
    stats->rows_by_source[tilt->source]++;
    if (only_scored && row->values[LOG_SCORED] != 1.0) {
        return;
    }
    if (log_row_has(row, LOG_REF_UP, 3)) {
        score(stats, tilt, vec3_load(&row->values[LOG_REF_UP]), "ref_up");
    } else if (log_row_has(row, LOG_TRUE_ROLL, UNICYCLE_AXES)) {
        score(stats, tilt, true_up(row), "true_roll_rad and true_pitch_rad");
    }
}

static size_t count_imus(const log_summary *summary) {
    size_t count = 0;
    for (size_t imu = 0; imu < UNICYCLE_MAX_IMUS; imu++) {
        count += summary->filled[LOG_IMU(imu)];
    }
    return count;
}

/* The source of the most estimates. */
static log_source main_source(const tilt_stats *stats) {
    log_source most = LOG_SOURCE_CONTROLLER;
    for (log_source source = LOG_SOURCE_FILTER; source <= LOG_SOURCE_ACCEL; source++) {
        most = stats->rows_by_source[source] > stats->rows_by_source[most] ? source : most;
    }
    return most;
}

bool tilt_stats_check(const tilt_stats *stats, unicycle_error *error) {
    return stats->rows_by_source[main_source(stats)] > 0 ||
           unicycle_fail(error, "%s: no row has a usable sample of IMU %zu", stats->path,
                         stats->imu > 0 ? stats->imu : 1);
}

void tilt_print_warnings(FILE *stream, const tilt_stats *stats, const log_summary *summary) {
    const size_t *rows = stats->rows_by_source;
    const size_t imus = count_imus(summary);
    if (stats->method != LOG_METHOD_ACCEL && rows[LOG_SOURCE_ACCEL] > 0) {
        fprintf(stream,
                "warning: %s: %zu rows have no gyro, so they use the accelerometer alone; if the "
                "file has one, give --columns gyro=COLUMN\n",
                stats->path, rows[LOG_SOURCE_ACCEL]);
    }
    const size_t unusable = rows[LOG_SOURCE_HELD] + rows[LOG_SOURCE_NONE];
    if (unusable > 0) {
        fprintf(stream, "warning: %s: skipped the samples of %zu %s as missing or impossible\n",
                stats->path, unusable, unusable == 1 ? "row" : "rows");
    }
    if (!stats->robot && imus > 1) {
        fprintf(stream,
                "warning: %s: the angles are those of IMU %zu in its own frame; with --robot all "
                "%zu IMUs are turned to the robot's frame and fused\n",
                stats->path, stats->imu, imus);
    }
    if (stats->robot && stats->imu == 0 && imus < stats->robot->imu_count) {
        fprintf(stream, "warning: %s: the log has only %zu of the robot's %zu IMUs\n", stats->path,
                imus, stats->robot->imu_count);
    }
}

static const char *estimator_name(const tilt_stats *stats) {
    switch (main_source(stats)) {
    case LOG_SOURCE_CONTROLLER:
        return "controller";
    case LOG_SOURCE_FILTER:
        return stats->method == LOG_METHOD_COMPLEMENTARY ? "complementary" : "default";
    default:
        return "accel";
    }
}

static double error_rms_deg(const tilt_stats *stats) {
    return sqrt(stats->error_square_sum_rad2 / (double)stats->scored_rows) / UNICYCLE_RAD_PER_DEG;
}

void tilt_print(FILE *stream, const tilt_stats *stats, const log_summary *summary) {
    fprintf(stream, "rows       %zu in %.2f s\n", summary->rows, summary->duration_s);
    fprintf(stream, "estimator  %s, ", estimator_name(stats));
    if (stats->imu > 0) {
        fprintf(stream, "on IMU %zu\n", stats->imu);
    } else {
        fprintf(stream, "on the IMUs of %s\n", stats->robot->name);
    }
    if (stats->scored_rows > 0) {
        fprintf(stream, "error      %.3f degrees RMS, %.3f at most, in %zu rows against %s\n",
                error_rms_deg(stats), stats->error_max_rad / UNICYCLE_RAD_PER_DEG,
                stats->scored_rows, stats->reference);
    } else {
        fputs("error      unknown: no scored row has ref_up_* or true_* values\n", stream);
    }
}

bool tilt_print_json(const tilt_stats *stats, const log_summary *summary, unicycle_error *error) {
    const bool scored = stats->scored_rows > 0;
    cJSON *root = cJSON_CreateObject();
    cJSON_AddNumberToObject(root, "rows", (double)summary->rows);
    cJSON_AddNumberToObject(root, "skipped_rows", (double)summary->skipped.count);
    cJSON_AddNumberToObject(root, "reboots", (double)summary->reboots);
    cJSON_AddNumberToObject(root, "gaps", (double)summary->gaps);
    cJSON_AddNumberToObject(root, "gyro_clipped_rows",
                            (double)summary->clipped_rows[LOG_CLIPPED_GYRO]);
    cJSON_AddNumberToObject(root, "accel_clipped_rows",
                            (double)summary->clipped_rows[LOG_CLIPPED_ACCEL]);
    cJSON_AddNumberToObject(root, "duration_s", summary->duration_s);
    cJSON_AddStringToObject(root, "estimator", estimator_name(stats));
    cJSON_AddNumberToObject(root, "scored_rows", (double)stats->scored_rows);
    cJSON_AddNumberToObject(root, "error_rms_deg", scored ? error_rms_deg(stats) : NAN);
    cJSON_AddNumberToObject(root, "error_max_deg",
                            scored ? stats->error_max_rad / UNICYCLE_RAD_PER_DEG : NAN);
    return json_print(root, error);
}
