#include "report/file_notes.h"

#include "log/table.h"
#include "report/json_text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    MAX_UNKNOWN_COLUMNS = 32
};

cJSON *file_warnings(const log_reader *reader, const char *path) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (!stream) {
        return NULL;
    }
    log_print_warnings(reader, stream);
    fclose(stream);

    cJSON *list = cJSON_CreateArray();
    const size_t prefix = strlen("warning: : ") + strlen(path);
    for (size_t start = prefix; start < size;) {
        const size_t length = strcspn(text + start, "\n");
        text[start] = (char)toupper((unsigned char)text[start]);
        cJSON_AddItemToArray(list, sentence("%.*s.", (int)length, text + start));
        start += length + 1 + prefix;
    }
    free(text);
    return list;
}

static bool find_header(unicycle_text_reader *text, log_table *table) {
    unicycle_text_line line;
    unicycle_error ignored;
    while (unicycle_text_next(text, &line, &ignored) == UNICYCLE_READ_OK &&
           line.number <= LOG_MAX_LINES_BEFORE_DATA) {
        if (log_table_read_header(table, &line, &ignored) == LOG_LINE_HEADER) {
            return true;
        }
    }
    return false;
}

static void list_unknown(cJSON *list, unicycle_text_reader *text, log_table *table) {
    log_cells_init(&table->cells);
    const size_t width = find_header(text, table) ? table->header.width : 0;
    for (size_t i = 0; i < width && cJSON_GetArraySize(list) < MAX_UNKNOWN_COLUMNS; i++) {
        const log_cell name = table->cells.cells[i];
        if (table->header.fields[i].column == LOG_COLUMNS && name.length > 0) {
            cJSON_AddItemToArray(list, sentence("%.*s", (int)name.length, name.text));
        }
    }
    log_cells_free(&table->cells);
}

cJSON *file_unknown_columns(const char *path) {
    cJSON *list = cJSON_CreateArray();
    struct stat status;
    FILE *stream = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    if (!stream) {
        return list;
    }
    unicycle_error ignored; /* the log reader has reported any trouble with this file */
    unicycle_text_reader *text = unicycle_text_open(stream, path, &ignored);
    log_table *table = calloc(1, sizeof *table);
    if (text && table) {
        list_unknown(list, text, table);
    }
    free(table);
    unicycle_text_close(text);
    fclose(stream);
    return list;
}
