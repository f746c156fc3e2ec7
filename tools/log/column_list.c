#include "log/column_list.h"

#include "support/number.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static bool is(log_cell cell, const char *text, size_t length) {
    return cell.length == length && strncasecmp(cell.text, text, length) == 0;
}

static log_cell trimmed(const char *from, const char *to) {
    while (from < to && *from == ' ') {
        from++;
    }
    while (to > from && to[-1] == ' ') {
        to--;
    }
    return (log_cell){from, (size_t)(to - from)};
}

static bool read_role(log_cell role, log_listed_column *item) {
    static const char *const wholes[LOG_QUANTITIES] = {"time", "accel", "gyro"};
    for (log_quantity quantity = 0; quantity < LOG_QUANTITIES; quantity++) {
        if (is(role, wholes[quantity], strlen(wholes[quantity]))) {
            item->quantity = quantity;
            item->column = log_quantity_column(quantity);
            item->span = quantity == LOG_QUANTITY_TIME ? 1 : 3;
            return true;
        }
    }
    const log_field field = log_field_find(role.text, role.length);
    const log_name_parts parts = log_name_split(role.text, role.length);
    const bool first_imu = field.column >= LOG_IMU(0) && field.column < LOG_IMU(0) + LOG_IMU_AGE;
    if (field.column < LOG_COLUMNS && field.column != LOG_TIME && !first_imu) {
        item->column = field.column;
        item->scale = field.scale;
        return true;
    }
    if (parts.quantity >= LOG_QUANTITIES) {
        return false;
    }
    item->quantity = parts.quantity;
    item->column = log_quantity_column(parts.quantity) + parts.axis % LOG_NO_AXIS;
    item->scale = parts.scale;
    return true;
}

/* "g", or "16384/g" for so many counts a g. 0 if it is neither. */
static double read_unit(log_cell unit, log_quantity quantity) {
    const char *slash = memchr(unit.text, '/', unit.length);
    const size_t before = slash ? (size_t)(slash - unit.text) : 0;
    double counts = 1.0;
    if (unicycle_parse_decimal(unit.text, before, '.', &counts)) {
        unit = (log_cell){unit.text + before + 1, unit.length - before - 1};
    }
    return counts >= 1e-6 && counts <= 1e12
               ? log_unit_scale(quantity, unit.text, unit.length) / counts
               : 0.0;
}

static bool read_place(log_cell place, log_listed_column *item, unicycle_error *error) {
    double number = 0.0;
    item->numbered = unicycle_parse_decimal(place.text, place.length, '.', &number);
    if (!item->numbered) {
        item->name = place;
        return place.length > 0 || unicycle_fail(error, "'=' needs a column's name or number");
    }
    if (number < 1.0 || number > LOG_MAX_CELLS - 2 || number != floor(number)) {
        return unicycle_fail(error, "%g is no column's number; they count from 1", number);
    }
    item->cell = (size_t)number - 1;
    return true;
}

static bool read_item(log_cell text, log_listed_column *item, unicycle_error *error) {
    const char *end = text.text + text.length;
    const char *equals = memchr(text.text, '=', text.length);
    const char *colon = end;
    for (const char *at = equals ? equals : text.text; at < end; at++) {
        colon = *at == ':' ? at : colon;
    }
    item->sign = text.text[0] == '-' ? -1.0 : 1.0;
    const log_cell role = trimmed(text.text + (item->sign < 0.0), equals ? equals : colon);
    if (!read_role(role, item) || (item->sign < 0.0 && item->column == LOG_TIME)) {
        return unicycle_fail(error,
                             "'%.*s' is not time, accel, gyro, ax to gz, or a column of the log "
                             "format; write - for a column to leave out",
                             (int)text.length, text.text);
    }
    if (colon < end) {
        item->scale = read_unit(trimmed(colon + 1, end), item->quantity);
        if (item->scale == 0.0) {
            return unicycle_fail(error,
                                 "'%.*s' has no unit that fits: s, ms, us or ns for time, mps2, g "
                                 "or mg for accel, radps or degps for gyro, or counts as 16384/g",
                                 (int)text.length, text.text);
        }
    }
    return !equals || read_place(trimmed(equals + 1, colon), item, error);
}

static bool is_placed(const log_listed_column *item) {
    return item->numbered || item->name.length > 0;
}

static bool check_list(const log_column_list *list, unicycle_error *error) {
    for (const log_listed_column *item = list->items; item < list->items + list->count; item++) {
        if (list->in_order && is_placed(item)) {
            return unicycle_fail(error, "give each item its =COLUMN, or list all columns in order");
        }
        for (const log_listed_column *other = list->items; other < item; other++) {
            const bool both_whole = item->span == other->span;
            if (both_whole && item->column == other->column) {
                return unicycle_fail(error, "%s is given twice", log_column_name(item->column));
            }
        }
    }
    return list->count > 0 || unicycle_fail(error, "it names no column");
}

bool log_column_list_parse(const char *text, log_column_list *list, unicycle_error *error) {
    *list = (log_column_list){0};
    for (const char *at = text; at; at = *at == ',' ? at + 1 : NULL) {
        const size_t length = strcspn(at, ",");
        const log_cell words = trimmed(at, at + length);
        at += length;
        if (list->count == LOG_MAX_LISTED || list->places + 3 > LOG_MAX_CELLS) {
            return unicycle_fail(error, "it names more than %d columns", LOG_MAX_LISTED);
        }
        if (words.length == 0 || is(words, "-", 1) || is(words, "_", 1)) {
            list->places++;
            list->in_order = true;
            continue;
        }
        log_listed_column *item = &list->items[list->count++];
        *item =
            (log_listed_column){.span = 1, .quantity = LOG_QUANTITY_OTHER, .cell = list->places};
        if (!read_item(words, item, error)) {
            return false;
        }
        list->places += item->span;
        list->in_order |= !is_placed(item) && item->span == 1 && item->column != LOG_TIME;
    }
    return check_list(list, error);
}

size_t log_column_list_find(const log_listed_column *item, const log_cells *names) {
    for (size_t i = 0; i < names->count && item->name.length > 0; i++) {
        if (is(names->cells[i], item->name.text, item->name.length)) {
            return i;
        }
    }
    return LOG_NO_CELL;
}

/* Moves the item's columns to the cells from `first`, with the units that their names give. */
static void place(const log_listed_column *item, size_t first, log_header *header,
                  const log_cells *names) {
    for (size_t i = 0; i < item->span; i++) {
        double scale = 0.0;
        if (names && item->quantity < LOG_QUANTITIES) {
            const log_cell name = names->cells[first + i];
            const log_name_parts parts = log_name_split(name.text, name.length);
            scale = parts.quantity == item->quantity ? parts.scale : 0.0;
        }
        log_header_assign(header, first + i, item->column + i, 1.0);
        header->fields[first + i].scale = scale;
    }
    if (item->column == LOG_TIME) {
        header->counts = header->ticks = false;
        header->instance_cell = LOG_NO_CELL;
        header->fraction_cell = header->fraction_cell == first + 1 ? first + 1 : LOG_NO_CELL;
    }
    if (item->quantity < LOG_QUANTITIES) {
        header->rivals[item->quantity] = false;
    }
}

static bool place_all(const log_column_list *list, log_header *header, const log_cells *names,
                      unicycle_error *cause) {
    bool taken[LOG_MAX_CELLS] = {false};
    for (const log_listed_column *item = list->items; item < list->items + list->count; item++) {
        if (names && !is_placed(item)) {
            continue;
        }
        size_t first = item->cell;
        if (item->name.length > 0) {
            first = names ? log_column_list_find(item, names) : LOG_NO_CELL;
        }
        if (first == LOG_NO_CELL) {
            return unicycle_fail(cause, "--columns: no column is named '%.*s'",
                                 (int)item->name.length, item->name.text);
        }
        if (first + item->span > header->width || memchr(taken + first, 1, item->span)) {
            return unicycle_fail(cause, "--columns: column %zu is given twice, or is not there",
                                 first + item->span);
        }
        memset(taken + first, true, item->span);
        place(item, first, header, names);
    }
    return true;
}

/* A scale of 0 marks a missing unit here. An axis without one takes that of its vector's others. */
static void settle_units(log_header *header, log_quantity quantity) {
    const size_t span = quantity == LOG_QUANTITY_TIME ? 1 : 3;
    log_field *fields[3];
    size_t count = 0;
    double stated = 0.0;
    for (size_t i = 0; i < span; i++) {
        const size_t cell = log_header_cell(header, log_quantity_column(quantity) + i);
        if (cell != LOG_NO_CELL) {
            fields[count++] = &header->fields[cell];
            stated = stated > 0.0 ? stated : header->fields[cell].scale;
        }
    }
    header->unstated[quantity] = count > 0 && stated == 0.0;
    for (size_t i = 0; i < count; i++) {
        if (fields[i]->scale == 0.0) {
            fields[i]->scale = stated > 0.0 ? stated : 1.0;
        }
    }
}

/* Sets the scale of each of the item's columns that the header has, or turns its sign. */
static void rescale(const log_listed_column *item, log_header *header, bool sign) {
    for (size_t i = 0; i < item->span; i++) {
        const size_t cell = log_header_cell(header, item->column + i);
        if (cell != LOG_NO_CELL && sign) {
            header->fields[cell].scale *= item->sign;
        } else if (cell != LOG_NO_CELL && item->scale > 0.0) {
            header->fields[cell].scale = item->scale;
        }
    }
}

bool log_column_list_apply(const log_column_list *list, log_header *header, const log_cells *names,
                           unicycle_error *cause) {
    for (log_quantity quantity = 0; quantity < LOG_QUANTITIES; quantity++) {
        const size_t first = log_quantity_column(quantity);
        for (size_t i = 0; i < header->needed && header->unstated[quantity]; i++) {
            if (header->fields[i].column - first < (quantity == LOG_QUANTITY_TIME ? 1U : 3U)) {
                header->fields[i].scale = 0.0;
            }
        }
    }
    if (!place_all(list, header, names, cause)) {
        return false;
    }
    for (size_t i = 0; i < list->count; i++) {
        rescale(&list->items[i], header, false);
    }
    for (log_quantity quantity = 0; quantity < LOG_QUANTITIES; quantity++) {
        settle_units(header, quantity);
    }
    for (size_t i = 0; i < list->count; i++) {
        rescale(&list->items[i], header, true);
    }
    return true;
}
