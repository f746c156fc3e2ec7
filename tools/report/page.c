#include "report/page.h"

#include "pages.h"
#include "report/events.h"
#include "report/signals.h"

#include <math.h>
#include <string.h>

/* With these, the largest page that the signals can fill stays under 5 MB. */
enum {
    VALUE_DIGITS = 5,
    TIME_DIGITS = 14
};

static const char data_tag[] = "<script id=\"data\" type=\"application/json\">";

/* In JSON these letters occur only within strings, where an escape means the same. */
static void write_without_markup(FILE *stream, const char *json) {
    for (; *json != '\0'; json++) {
        if (strchr("<>&", *json)) {
            fprintf(stream, "\\u%04x", (unsigned)*json);
        } else {
            fputc(*json, stream);
        }
    }
}

static void write_points(FILE *stream, const envelope *thinned, size_t channel, int digits) {
    for (size_t point = 0; point < envelope_points(thinned); point++) {
        const double value = envelope_point(thinned, channel, point);
        fputs(point > 0 ? "," : "", stream);
        if (isnan(value)) {
            fputs("null", stream);
        } else {
            fprintf(stream, "%.*g", digits, value);
        }
    }
}

static void write_signals(FILE *stream, const envelope *signals) {
    fputs("{\"time_s\":[", stream);
    write_points(stream, signals, LOG_TIME, TIME_DIGITS);
    for (size_t signal = 0; signal < SIGNALS; signal++) {
        if (signal_name(signal) && envelope_has(signals, signal)) {
            fprintf(stream, "],\n\"%s\":[", signal_name(signal));
            write_points(stream, signals, signal, VALUE_DIGITS);
        }
    }
    fputs("]}", stream);
}

static void write_events(FILE *stream, const envelope *events) {
    for (event_kind kind = 0; kind < EVENT_KINDS; kind++) {
        fprintf(stream, "%s\"%s\":[", kind == 0 ? "{" : "],", event_name(kind));
        double last_s = -INFINITY;
        for (size_t point = 0; point < envelope_points(events); point++) {
            const double time_s = envelope_point(events, kind, point);
            if (time_s > last_s) {
                fprintf(stream, "%s%.*g", isinf(last_s) ? "" : ",", TIME_DIGITS, time_s);
                last_s = time_s;
            }
        }
    }
    fputs("]}", stream);
}

bool page_write(FILE *stream, const cJSON *summary, const envelope *signals, const envelope *events,
                unicycle_error *error) {
    char *summary_text = cJSON_PrintUnformatted(summary);
    if (!summary_text) {
        return unicycle_fail(error, "out of memory");
    }
    const char *after_tag = strstr(report_page, data_tag) + strlen(data_tag);
    fwrite(report_page, 1, (size_t)(after_tag - report_page), stream);
    fputs("{\"summary\":", stream);
    write_without_markup(stream, summary_text);
    fprintf(stream, ",\n\"rows_per_bucket\":%zu,\n\"events\":", envelope_rows_per_bucket(signals));
    write_events(stream, events);
    fputs(",\n\"signals\":", stream);
    write_signals(stream, signals);
    fprintf(stream, "}%s", after_tag);
    cJSON_free(summary_text);
    return true;
}
