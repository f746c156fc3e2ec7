#include "log/header.h"

#include "support/number.h"

#include <limits.h>
#include <string.h>

size_t log_quantity_column(log_quantity quantity) {
    if (quantity == LOG_QUANTITY_TIME) {
        return LOG_TIME;
    }
    return LOG_IMU(0) + (quantity == LOG_QUANTITY_GYRO ? LOG_IMU_GYRO : LOG_IMU_ACCEL);
}

void log_header_clear(log_header *header, char delimiter) {
    *header = (log_header){
        .delimiter = delimiter, .fraction_cell = LOG_NO_CELL, .instance_cell = LOG_NO_CELL};
    for (size_t i = 0; i < LOG_MAX_CELLS; i++) {
        header->fields[i].column = LOG_COLUMNS;
    }
}

size_t log_header_cell(const log_header *header, size_t column) {
    for (size_t i = 0; i < header->needed; i++) {
        if (header->fields[i].column == column) {
            return i;
        }
    }
    return LOG_NO_CELL;
}

void log_header_assign(log_header *header, size_t cell, size_t column, double scale) {
    const size_t old = log_header_cell(header, column);
    if (old != LOG_NO_CELL) {
        header->fields[old].column = LOG_COLUMNS;
    }
    if (cell != LOG_NO_CELL) {
        if (header->fields[cell].column != LOG_COLUMNS) {
            header->has[header->fields[cell].column] = false;
        }
        header->fields[cell] = (log_field){column, scale, false};
        header->needed = cell < header->needed ? header->needed : cell + 1;
    }
    header->has[column] = cell != LOG_NO_CELL;
    while (header->needed > 0 && header->fields[header->needed - 1].column == LOG_COLUMNS) {
        header->needed--;
    }
}

/* Reads "Time (s)" as "Time_s" and "gx [rad/s]" as "gx_radps". */
static log_field find_field(log_cell cell) {
    char name[64];
    size_t length = 0;
    bool gap = false;
    for (size_t i = 0; i < cell.length && length + 2 < sizeof name; i++) {
        const char letter = cell.text[i];
        if (strchr(" _-#()[]'", letter)) {
            gap = length > 0;
        } else if (letter != '^') {
            if (gap) {
                name[length++] = '_';
            }
            name[length++] = (char)(letter == '/' ? 'p' : letter);
            gap = false;
        }
    }
    return log_field_find(name, length);
}

bool log_header_knows(log_cell name) {
    size_t value = name.length; /* "time: 0.5" and "time:" are fields, and no names */
    while (value > 0 && name.text[value - 1] != ':' && name.text[value - 1] != '=') {
        value--;
    }
    double number = 0.0;
    return value < name.length &&
           !unicycle_parse_decimal(name.text + value, name.length - value, '.', &number) &&
           (find_field(name).column < LOG_COLUMNS ||
            log_name_split(name.text, name.length).quantity != LOG_QUANTITY_OTHER);
}

/* Where two cells name one column, the canonical name wins. */
static bool add_field(log_header *header, size_t cell, log_field field, unicycle_error *cause) {
    const size_t other = log_header_cell(header, field.column);
    if (other != LOG_NO_CELL && header->fields[other].canonical == field.canonical) {
        return unicycle_fail(cause,
                             "columns %zu and %zu are both %s; to pick one, list all columns in "
                             "order with --columns",
                             other + 1, cell + 1, log_column_name(field.column));
    }
    if (other == LOG_NO_CELL || field.canonical) {
        log_header_assign(header, cell, field.column, field.scale);
        header->fields[cell].canonical = field.canonical;
    }
    return true;
}

static bool has_any(const log_header *header, size_t first, size_t count) {
    return memchr(header->has + first, 1, count) != NULL;
}

/* The axes of the vector that `first` is the x of. Fails if one is missing, or there twice. */
static bool find_siblings(const log_name_parts *parts, size_t count, size_t first,
                          size_t cells[3]) {
    size_t found[3] = {0};
    for (size_t i = 0; i < count; i++) {
        if (parts[i].quantity == parts[first].quantity && parts[i].family == parts[first].family &&
            parts[i].scale == parts[first].scale) {
            cells[parts[i].axis] = i;
            found[parts[i].axis]++;
        }
    }
    return found[0] == 1 && found[1] == 1 && found[2] == 1;
}

static void find_sensor(log_header *header, const log_name_parts *parts, size_t count,
                        log_quantity sensor) {
    int best = INT_MIN;
    for (size_t i = 0; i < count; i++) {
        size_t cells[3];
        if (parts[i].quantity != sensor || parts[i].axis != 0 || parts[i].rank < best ||
            !find_siblings(parts, count, i, cells)) {
            continue;
        }
        header->rivals[sensor] = parts[i].rank == best;
        if (parts[i].rank > best) {
            best = parts[i].rank;
            header->unstated[sensor] = parts[i].scale == 0.0;
            for (size_t axis = 0; axis < 3; axis++) {
                log_header_assign(header, cells[axis], log_quantity_column(sensor) + axis,
                                  header->unstated[sensor] ? 1.0 : parts[i].scale);
            }
        }
    }
}

static size_t find_best(const log_name_parts *parts, size_t count, log_quantity quantity) {
    size_t best = LOG_NO_CELL;
    for (size_t i = 0; i < count; i++) {
        if (parts[i].quantity == quantity &&
            (best == LOG_NO_CELL || parts[i].rank > parts[best].rank)) {
            best = i;
        }
    }
    return best;
}

static void find_time(log_header *header, const log_name_parts *parts, size_t count,
                      bool has_rate) {
    const size_t counter = find_best(parts, count, LOG_QUANTITY_COUNTER);
    const size_t time = find_best(parts, count, LOG_QUANTITY_TIME);
    header->counts =
        has_rate && counter != LOG_NO_CELL && (time == LOG_NO_CELL || parts[time].ticks);
    const size_t cell = header->counts ? counter : time;
    if (cell == LOG_NO_CELL) {
        return;
    }
    const bool unstated = parts[cell].scale == 0.0;
    log_header_assign(header, cell, LOG_TIME, unstated ? 1.0 : parts[cell].scale);
    header->unstated[LOG_QUANTITY_TIME] = unstated;
    header->ticks = parts[cell].ticks;
    for (size_t i = count; i-- > 0;) {
        const bool is_nearer = header->fraction_cell == LOG_NO_CELL || i > cell;
        if (parts[cell].whole && parts[i].fraction && is_nearer) {
            header->fraction_cell = i;
        }
    }
}

/* Another program's "roll" or "dt" has a unit and a meaning of its own. */
static void drop_short_names(log_header *header, const log_cells *names) {
    for (size_t i = 0; i < names->count; i++) {
        const size_t column = header->fields[i].column;
        const log_cell name = names->cells[i];
        const bool is_short = !header->fields[i].canonical && header->fields[i].scale == 1.0;
        if (column < LOG_COLUMNS && (column < LOG_IMU(0) || column >= LOG_IMU(1)) &&
            (is_short || name.length <= strlen("P11"))) {
            log_header_assign(header, LOG_NO_CELL, column, 1.0);
        }
    }
}

static void add_by_parts(log_header *header, const log_cells *names, log_header_hints hints) {
    static const size_t imu_columns = (size_t)UNICYCLE_MAX_IMUS * LOG_IMU_COLUMNS;
    log_name_parts parts[LOG_MAX_CELLS] = {0};
    for (size_t i = 0; i < names->count; i++) {
        parts[i] = log_name_split(names->cells[i].text, names->cells[i].length);
        if (parts[i].quantity == LOG_QUANTITY_UNSAID && !header->own_names) {
            parts[i].quantity = hints.file_sensor;
            parts[i].rank = INT_MIN + 1;
        }
    }
    const bool own_accel = has_any(header, LOG_IMU(0), 3);
    const bool several = has_any(header, LOG_IMU(1), imu_columns - LOG_IMU_COLUMNS);
    for (log_quantity sensor = LOG_QUANTITY_ACCEL; sensor <= LOG_QUANTITY_GYRO; sensor++) {
        if (!several && !has_any(header, log_quantity_column(sensor), 3)) {
            find_sensor(header, parts, names->count, sensor);
        }
    }
    const bool robot = several || header->has[LOG_ARMED] ||
                       has_any(header, LOG_REACTION_DUTY, UNICYCLE_AXES) ||
                       !has_any(header, LOG_IMU(0), LOG_IMU_COLUMNS);
    header->own_names = own_accel || robot;
    if (!header->own_names) {
        drop_short_names(header, names);
    }
    const size_t time = log_header_cell(header, LOG_TIME);
    /* The original recorder, whose names are "AX1" and "roll", has its "time" in seconds. */
    const size_t accel = log_header_cell(header, LOG_IMU(0));
    const bool original = robot || header->has[LOG_ROLL] ||
                          (own_accel && accel != LOG_NO_CELL && parts[accel].scale == 0.0);
    if (time == LOG_NO_CELL ? !header->has[LOG_DT] : parts[time].scale == 0.0 && !original) {
        find_time(header, parts, names->count, hints.has_rate);
    }
    /* Anywhere but after the time, an "i" is more likely to count the rows. */
    const size_t instance = find_best(parts, names->count, LOG_QUANTITY_INSTANCE);
    if (instance != LOG_NO_CELL && !header->own_names &&
        (parts[instance].rank > 0 || instance == log_header_cell(header, LOG_TIME) + 1)) {
        header->instance_cell = instance;
    }
}

bool log_header_recognise(log_header *header, const log_cells *names, log_header_hints hints,
                          unicycle_error *cause) {
    if (names->open) {
        return unicycle_fail(cause, "a column's name has a line break, or an open quote");
    }
    if (names->overflowed) {
        return unicycle_fail(cause, "the header has more than %d columns", LOG_MAX_CELLS);
    }
    for (size_t i = 0; i < names->count; i++) {
        const log_field field = find_field(names->cells[i]);
        if (field.column < LOG_COLUMNS && !add_field(header, i, field, cause)) {
            return false;
        }
        header->width = names->cells[i].length > 0 ? i + 1 : header->width;
    }
    header->own_names = header->has[LOG_ARMED] || has_any(header, LOG_IMU(0), 3);
    add_by_parts(header, names, hints);
    return true;
}

static bool check_vector(const log_header *header, size_t first, unicycle_error *cause) {
    for (size_t i = 0; i < 3; i++) {
        const size_t next = first + (i + 1) % 3;
        if (header->has[first + i] && !header->has[next]) {
            const size_t bare =
                first < LOG_IMU(1) && !header->has[LOG_IMU(1)] ? strlen("imu1_") : 0;
            return unicycle_fail(cause, "the header has %s but no %s",
                                 log_column_name(first + i) + bare, log_column_name(next) + bare);
        }
    }
    return true;
}

bool log_header_is_whole(const log_header *header, unicycle_error *cause) {
    for (size_t imu = 0; imu < UNICYCLE_MAX_IMUS; imu++) {
        if (!check_vector(header, LOG_IMU(imu) + LOG_IMU_ACCEL, cause) ||
            !check_vector(header, LOG_IMU(imu) + LOG_IMU_GYRO, cause)) {
            return false;
        }
    }
    return check_vector(header, LOG_REF_UP, cause);
}
