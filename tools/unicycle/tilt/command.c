#include "commands.h"
#include "common/exit.h"
#include "log/scan.h"
#include "support/array.h"
#include "support/options.h"
#include "support/output_file.h"
#include "tilt/tilt_stats.h"

#include <math.h>
#include <string.h>

/* Up to here, a double's 15 digits reach the nanosecond. */
#define FINE_TIME_S 1e6

static const char usage[] =
    "usage: unicycle tilt LOG [--robot ROBOT.ini] [--method default|complementary|accel]\n"
    "                         [--imu N] [--out OUT.csv] [--json]\n"
    "\n"
    "Estimates roll and pitch at each row of a log, and gives the error if it has a reference.\n"
    "\n"
    "  --robot ROBOT.ini  use its IMU mounts, calibration and fusion; with encoders in the log,\n"
    "                     the default method is then the controller's own estimator\n"
    "  --method NAME      the library's filter (default), the complementary filter, or the\n"
    "                     accelerometer alone\n"
    "  --imu N            use only this IMU (default: all with --robot, the first without)\n"
    "  --out OUT.csv      write time_s, roll_rad, pitch_rad, up_x, up_y, up_z\n"
    "  --json             print the summary as JSON\n" LOG_INPUT_USAGE;

typedef struct request {
    log_input log;
    const char *robot_path;
    const char *out_path;
    log_method method;
    uint32_t imu;
    bool json;
} request;

typedef struct job {
    unicycle_robot robot;
    log_reader *reader;
    log_estimator *estimator;
    unicycle_output_file out;
    tilt_stats stats;
} job;

static bool set_method(void *field, const char *text, unicycle_error *error) {
    const int choice = unicycle_option_choice(text, "default|complementary|accel", error);
    *(log_method *)field = (log_method)choice;
    return choice >= 0;
}

static bool set_imu(void *field, const char *text, unicycle_error *error) {
    return unicycle_option_integer(text, 1, UNICYCLE_MAX_IMUS, field, error);
}

static bool parse(int argc, char **argv, request *asked, unicycle_error *error) {
    static const unicycle_option options[] = {
        {"robot", unicycle_set_text, offsetof(request, robot_path)},
        {"method", set_method, offsetof(request, method)},
        {"imu", set_imu, offsetof(request, imu)},
        {"out", unicycle_set_text, offsetof(request, out_path)},
        {"json", unicycle_set_flag, offsetof(request, json)},
        {0},
    };
    return log_input_parse(argc, argv, options, asked, &asked->log, error);
}

static bool open_inputs(job *work, const request *asked, unicycle_error *error) {
    if (asked->robot_path && !unicycle_robot_read(asked->robot_path, &work->robot, error)) {
        return false;
    }
    work->reader = log_open_for_imus(&asked->log, error);
    if (!work->reader) {
        return false;
    }
    work->stats = (tilt_stats){.path = asked->log.paths[0],
                               .method = asked->method,
                               .robot = asked->robot_path ? &work->robot : NULL,
                               .imu = asked->imu};
    if (!asked->robot_path && asked->imu == 0) {
        do {
            work->stats.imu++;
        } while (!log_has(work->reader, LOG_IMU(work->stats.imu - 1)));
    }
    work->estimator =
        log_estimator_create(asked->method, work->stats.robot, work->stats.imu, error);
    return work->estimator != NULL;
}

static bool open_output(job *work, const request *asked, unicycle_error *error) {
    if (!log_input_is_spared(&asked->log, asked->out_path, error) ||
        !unicycle_output_spares(asked->out_path, asked->robot_path, error) ||
        !unicycle_output_open(&work->out, asked->out_path, error)) {
        return false;
    }
    fputs("time_s,roll_rad,pitch_rad,up_x,up_y,up_z\n", work->out.stream);
    return true;
}

/* Writes what ",%.7f" would, in a fraction of the time. A float times 10^7 is an exact double. */
static void write_cell(FILE *stream, float value) {
    if (!(fabsf(value) < 9.0f)) {
        fprintf(stream, ",%.7f", value);
        return;
    }
    char digits[] = "0.0000000";
    long rest = lrint(fabs((double)value) * 1e7);
    for (size_t i = strlen(digits) - 1; i > 1; i--, rest /= 10) {
        digits[i] = (char)('0' + rest % 10);
    }
    digits[0] = (char)('0' + rest);
    fputs(signbit(value) ? ",-" : ",", stream);
    fputs(digits, stream);
}

static void take_row(void *context, const log_row *row) {
    job *work = context;
    const log_tilt tilt = log_estimator_step(work->estimator, row);
    tilt_stats_add(&work->stats, row, &tilt, log_has(work->reader, LOG_SCORED));
    if (!work->out.stream) {
        return;
    }
    if (fabs(row->values[LOG_TIME]) < FINE_TIME_S) {
        fprintf(work->out.stream, "%.15g", row->values[LOG_TIME]);
    } else {
        fprintf(work->out.stream, "%.19Lg", row->stamp_s);
    }
    if (tilt.source == LOG_SOURCE_NONE) {
        fputs(",,,,,\n", work->out.stream);
    } else {
        const float values[] = {tilt.angles_rad.roll, tilt.angles_rad.pitch, tilt.up[0], tilt.up[1],
                                tilt.up[2]};
        for (size_t i = 0; i < COUNT_OF(values); i++) {
            write_cell(work->out.stream, values[i]);
        }
        fputc('\n', work->out.stream);
    }
}

static bool estimate(job *work, const request *asked, unicycle_error *error) {
    if (!open_inputs(work, asked, error) || (asked->out_path && !open_output(work, asked, error)) ||
        !log_scan(work->reader, take_row, work, error) ||
        !log_fits_robot(work->reader, work->stats.robot, error) ||
        !tilt_stats_check(&work->stats, error) ||
        (asked->out_path && !unicycle_output_commit(&work->out, error))) {
        return false;
    }
    const log_summary *summary = log_summarise(work->reader);
    log_warn_of_gaps(work->reader);
    tilt_print_warnings(stderr, &work->stats, summary);
    if (asked->json) {
        return tilt_print_json(&work->stats, summary, error);
    }
    const bool stdout_is_taken = asked->out_path && strcmp(asked->out_path, "/dev/stdout") == 0;
    tilt_print(stdout_is_taken ? stderr : stdout, &work->stats, summary);
    return true;
}

static int run(int argc, char **argv) {
    request asked = {0};
    unicycle_error error;
    if (!parse(argc, argv, &asked, &error)) {
        return exit_bad_usage(&error, usage);
    }
    job work = {0};
    const bool done = estimate(&work, &asked, &error);
    unicycle_output_discard(&work.out);
    log_estimator_destroy(work.estimator);
    log_close(work.reader);
    return done ? EXIT_OK : exit_bad_input(&error);
}

const command tilt_command = {"tilt", "estimate roll and pitch from a log", usage, run};
