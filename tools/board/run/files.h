/* The files that unicycle-board writes, and the flash image that it also reads. */
#ifndef TOOLS_BOARD_RUN_FILES_H
#define TOOLS_BOARD_RUN_FILES_H

#include "chip/chip.h"
#include "report/run_report.h"
#include "run/request.h"
#include "support/output_file.h"

/* A file that was not asked for has no stream. */
typedef struct board_files {
    unicycle_output_file settings;
    unicycle_output_file flash;
    unicycle_output_file log;
    unicycle_output_file capture;
    run_report report;
} board_files;

/* Opens them all before the run, so that a bad path costs no time. `files` starts from zeros. */
bool board_files_open(board_files *files, const board_request *request, unicycle_error *error);

/* Puts the log, the capture and the report in place. They are of most use after a run that failed.
 */
bool board_files_commit_records(board_files *files, const unicycle_robot *robot,
                                unicycle_error *error);

/* Removes whatever was not committed. */
void board_files_close(board_files *files);

/* A file that does not exist yet leaves the flash erased. */
bool flash_image_read(const char *path, uint8_t flash[FLASH_BYTES], unicycle_error *error);

#endif
