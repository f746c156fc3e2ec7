/* The sections and keys of a robot file: the one table that reading and writing follow. */
#ifndef UNICYCLE_ROBOT_KEYS_H
#define UNICYCLE_ROBOT_KEYS_H

#include "robot/robot.h"

#define UNICYCLE_ROBOT_FORMAT 1

enum {
    SECTION_ROBOT,
    SECTION_CHASSIS,
    SECTION_REACTION_WHEEL,
    SECTION_ROLLING_WHEEL,
    SECTION_GROUND,
    SECTION_PERSON,
    SECTION_IMU1,
    SECTION_COUNT = SECTION_IMU1 + UNICYCLE_MAX_IMUS,
    MAX_KEYS = 96
};

/* What a file holds: the robot, and the values that only lead to it. */
typedef struct unicycle_robot_file {
    unicycle_robot robot;
    unsigned format;
    double rotation_deg[UNICYCLE_MAX_IMUS][3];
    double rotation_to_imu1_deg[UNICYCLE_MAX_IMUS][3];
} unicycle_robot_file;

typedef enum unicycle_key_kind {
    KEY_NUMBER, /* double */
    KEY_VECTOR, /* double[3] */
    KEY_COUNT,  /* unsigned */
    KEY_FLAG,   /* bool */
    KEY_CHOICE, /* an enum, numbered as `choices` */
    KEY_TEXT,   /* char[high + 1] */
    KEY_AXES    /* double[3][3] */
} unicycle_key_kind;

typedef struct unicycle_robot_key {
    const char *name;
    int first_section; /* the key belongs to these sections and those between */
    int last_section;
    size_t offset; /* of its value in a unicycle_robot_file, for the first section */
    size_t stride; /* from there to the next section's */
    unicycle_key_kind kind;
    bool required;
    bool flaw;           /* of a real part: 0 is ideal, and the default */
    bool is_alternative; /* gives the value of the key before it, in another unit */
    double low;          /* the range, in the file's unit */
    double high;
    double unit;                /* the file's unit in SI units; 0 if it is the SI unit */
    const char *const *choices; /* ends with null */
} unicycle_robot_key;

/* Ends with an entry that has no name. */
extern const unicycle_robot_key unicycle_robot_keys[];
extern const char *const unicycle_robot_sections[SECTION_COUNT];

/* Every optional key at its default. */
unicycle_robot_file unicycle_robot_file_default(void);

bool unicycle_robot_key_belongs(const unicycle_robot_key *key, int section);
/* In any letter case. Null if the section has no such key. */
const unicycle_robot_key *unicycle_robot_key_find(const char *name, int section);

/* Below MAX_KEYS. A key and its alternative have the same. */
size_t unicycle_robot_key_index(const unicycle_robot_key *key);

void *unicycle_robot_key_value(const unicycle_robot_key *key, int section,
                               unicycle_robot_file *file);

/* Reads `text`, which it changes, into `value`. The error gives the cause alone. */
bool unicycle_robot_key_parse(const unicycle_robot_key *key, char *text, void *value,
                              unicycle_error *error);

#endif
