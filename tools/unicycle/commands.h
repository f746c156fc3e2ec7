/* The subcommands of `unicycle`. */
#ifndef TOOLS_UNICYCLE_COMMANDS_H
#define TOOLS_UNICYCLE_COMMANDS_H

typedef struct command {
    const char *name;
    const char *summary;               /* one line of the overview */
    const char *usage;                 /* what --help prints */
    int (*run)(int argc, char **argv); /* argv[0] is the command's name */
} command;

extern const command sim_command;
extern const command campaign_command;
extern const command tilt_command;
extern const command design_command;
extern const command inertia_command;
extern const command calibrate_command;
extern const command report_command;
extern const command monitor_command;

#endif
