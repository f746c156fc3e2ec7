#include "calibrate/findings.h"
#include "commands.h"
#include "common/exit.h"
#include "log/scan.h"
#include "support/options.h"

#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "usage: unicycle calibrate LOG [--robot ROBOT.ini] [--json]\n"
    "\n"
    "Finds each IMU's offsets and scales, and its rotation from IMU 1, and prints them as lines\n"
    "for the robot file. Record the raw stream while the robot rests on each of its six sides.\n"
    "\n"
    "  --robot ROBOT.ini  give rotations on top of its axes, and keep its values where the log\n"
    "                     determines none\n"
    "  --json             print the figures as JSON\n" LOG_INPUT_USAGE;

typedef struct request {
    log_input log;
    const char *robot_path;
    bool json;
} request;

typedef struct evidence {
    pose_finder finders[UNICYCLE_MAX_IMUS];
    imu_pair pairs[UNICYCLE_MAX_IMUS]; /* each IMU with the first */
} evidence;

static bool parse(int argc, char **argv, request *asked, unicycle_error *error) {
    static const unicycle_option options[] = {
        {"robot", unicycle_set_text, offsetof(request, robot_path)},
        {"json", unicycle_set_flag, offsetof(request, json)},
        {0},
    };
    return log_input_parse(argc, argv, options, asked, &asked->log, error);
}

static void take_row(void *context, const log_row *row) {
    evidence *seen = context;
    for (size_t imu = 0; imu < UNICYCLE_MAX_IMUS; imu++) {
        if (log_row_has(row, LOG_IMU(imu), 3)) {
            pose_finder_add(&seen->finders[imu], row, imu);
            if (imu > 0) {
                imu_pair_add(&seen->pairs[imu], row, imu);
            }
        }
    }
}

static void judge_imu(log_findings *findings, size_t index, evidence *seen, bool has_gyro) {
    accel_fit known = {.scale = {1.0, 1.0, 1.0}};
    if (findings->robot) {
        const unicycle_robot_imu *described = &findings->robot->imus[index];
        memcpy(known.offset_mps2, described->accel_offset_mps2, sizeof known.offset_mps2);
        memcpy(known.scale, described->accel_scale, sizeof known.scale);
    }
    pose_finder *finder = &seen->finders[index];
    pose_finder_finish(finder);
    imu_findings *imu = &findings->imus[index];
    *imu = (imu_findings){.present = true,
                          .has_gyro = has_gyro,
                          .still_poses = finder->pose_count,
                          .still_s = finder->still.seconds,
                          .accel = accel_fit_poses(finder, &known)};
    for (size_t i = 0; i < 3; i++) {
        imu->gyro_offset_radps[i] = sample_mean(&finder->still, LOG_IMU_GYRO + i);
    }
    imu->rotation = rotation_fit_pair(&seen->pairs[index], &findings->imus[0].accel, &imu->accel);
}

static bool examine(const log_input *log, evidence *seen, log_findings *findings,
                    unicycle_error *error) {
    log_reader *reader = log_open_for_imus(log, error);
    if (!reader) {
        return false;
    }
    const bool read =
        log_scan(reader, take_row, seen, error) && log_fits_robot(reader, findings->robot, error);
    const log_summary *summary = log_summarise(reader);
    findings->rows = summary->rows;
    for (size_t index = 0; read && index < UNICYCLE_MAX_IMUS; index++) {
        if (summary->filled[LOG_IMU(index)]) {
            judge_imu(findings, index, seen, summary->filled[LOG_IMU(index) + LOG_IMU_GYRO]);
        }
    }
    if (read) {
        log_warn_of_gaps(reader);
    }
    log_close(reader);
    return read;
}

static bool calibrate(const request *asked, unicycle_error *error) {
    unicycle_robot robot;
    if (asked->robot_path && !unicycle_robot_read(asked->robot_path, &robot, error)) {
        return false;
    }
    evidence *seen = calloc(1, sizeof *seen);
    if (!seen) {
        return unicycle_fail(error, "out of memory");
    }
    log_findings findings = {.robot = asked->robot_path ? &robot : NULL};
    const bool examined = examine(&asked->log, seen, &findings, error);
    free(seen);
    if (!examined) {
        return false;
    }
    if (asked->json) {
        return findings_print_json(&findings, error);
    }
    findings_print(&findings);
    return true;
}

static int run(int argc, char **argv) {
    request asked = {0};
    unicycle_error error;
    if (!parse(argc, argv, &asked, &error)) {
        return exit_bad_usage(&error, usage);
    }
    return calibrate(&asked, &error) ? EXIT_OK : exit_bad_input(&error);
}

const command calibrate_command = {"calibrate", "find IMU offsets, scales and rotations in a log",
                                   usage, run};
