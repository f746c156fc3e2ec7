#include "commands.h"
#include "common/exit.h"
#include "common/json.h"
#include "report/report.h"
#include "support/options.h"

#include <math.h>
#include <string.h>

static const char usage[] =
    "usage: unicycle report LOG --out OUT.html [--robot ROBOT.ini] [--json]\n"
    "\n"
    "Makes one self-contained page of a log, with plots, and warns of what it sees.\n"
    "\n"
    "  --out OUT.html     the page\n"
    "  --robot ROBOT.ini  use its IMU mounts, to fuse and compare the IMUs, and its motor limits\n"
    "  --json             print the figures and warnings as JSON\n" LOG_INPUT_USAGE;

typedef struct request {
    log_input log;
    const char *robot_path;
    const char *out_path;
    bool json;
} request;

static bool parse(int argc, char **argv, request *asked, unicycle_error *error) {
    static const unicycle_option options[] = {
        {"out", unicycle_set_text, offsetof(request, out_path)},
        {"robot", unicycle_set_text, offsetof(request, robot_path)},
        {"json", unicycle_set_flag, offsetof(request, json)},
        {0},
    };
    if (!log_input_parse(argc, argv, options, asked, &asked->log, error)) {
        return false;
    }
    if (!asked->out_path) {
        unicycle_fail(error, "give --out OUT.html");
        return false;
    }
    return true;
}

static cJSON *make_page(const request *asked, unicycle_error *error) {
    unicycle_robot robot;
    unicycle_output_file page = {0};
    if ((asked->robot_path && !unicycle_robot_read(asked->robot_path, &robot, error)) ||
        !log_input_is_spared(&asked->log, asked->out_path, error) ||
        !unicycle_output_spares(asked->out_path, asked->robot_path, error) ||
        !unicycle_output_open(&page, asked->out_path, error)) {
        return NULL;
    }
    const char *slash = strrchr(asked->log.paths[0], '/');
    const report_source source = {asked->log, slash ? slash + 1 : asked->log.paths[0],
                                  asked->robot_path ? &robot : NULL};
    cJSON *summary = report_write(&source, &page, error);
    unicycle_output_discard(&page);
    return summary;
}

static double figure(const cJSON *summary, const char *name) {
    return cJSON_GetNumberValue(cJSON_GetObjectItem(summary, name));
}

static void print_summary(const cJSON *summary, const char *out_path) {
    FILE *stream = strcmp(out_path, "/dev/stdout") == 0 ? stderr : stdout;
    fprintf(stream, "%.0f rows, from %.2f s to %.2f s\n", figure(summary, "rows"),
            figure(summary, "start_s"), figure(summary, "end_s"));
    const bool armed = isfinite(figure(summary, "armed_roll_std_deg"));
    const double roll_deg = figure(summary, armed ? "armed_roll_std_deg" : "roll_std_deg");
    const double pitch_deg = figure(summary, armed ? "armed_pitch_std_deg" : "pitch_std_deg");
    if (isfinite(roll_deg) && isfinite(pitch_deg)) {
        fprintf(stream, "standard deviation%s: roll %.2f degrees, pitch %.2f degrees\n",
                armed ? " while armed" : "", roll_deg, pitch_deg);
    }
    fprintf(stream, "wrote %s\n", out_path);
}

static int run(int argc, char **argv) {
    request asked = {0};
    unicycle_error error;
    if (!parse(argc, argv, &asked, &error)) {
        return exit_bad_usage(&error, usage);
    }
    cJSON *summary = make_page(&asked, &error);
    if (!summary) {
        return exit_bad_input(&error);
    }
    const cJSON *warnings = cJSON_GetObjectItem(summary, "warnings");
    const cJSON *warning;
    cJSON_ArrayForEach(warning, warnings) {
        fprintf(stderr, "warning: %s: %s\n", asked.log.paths[0], warning->valuestring);
    }
    if (asked.json) {
        return json_print(summary, &error) ? EXIT_OK : exit_bad_input(&error);
    }
    print_summary(summary, asked.out_path);
    cJSON_Delete(summary);
    return EXIT_OK;
}

const command report_command = {"report", "make a page of plots and warnings from a log", usage,
                                run};
