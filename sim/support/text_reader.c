#include "support/text_reader.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

enum {
    CHUNK_BYTES = 16384,
    MAX_GAP_BYTES = 1 << 24 /* of padding and empty lines in a row */
};

struct unicycle_text_reader {
    FILE *stream;
    const char *name;
    uint64_t offset;
    size_t line_number;
    bool after_cr;

    bool converts;
    iconv_t converter;
    size_t unit_bytes;
    size_t raw_length;
    char raw[CHUNK_BYTES];

    size_t start; /* text[start..end) is decoded and unread, and text[end] is NUL */
    size_t end;
    char text[UNICYCLE_MAX_LINE_BYTES + 2 * CHUNK_BYTES + 1];
};

typedef struct signature {
    const char *bytes;
    size_t length;
    const char *meaning;
} signature;

static const signature byte_order_marks[] = {
    {"\xFF\xFE\0\0", 4, "UTF-32LE"},
    {"\0\0\xFE\xFF", 4, "UTF-32BE"},
    {"\xFF\xFE", 2, "UTF-16LE"},
    {"\xFE\xFF", 2, "UTF-16BE"},
    {NULL, 0, NULL},
};

static const signature other_formats[] = {
    {"\x1F\x8B", 2, "a gzip archive; unpack it first"},
    {"PK\x03\x04", 4, "a workbook or a zip archive; save it as text or CSV"},
    {"\xD0\xCF\x11\xE0", 4, "an Office document; save it as text or CSV"},
    {"{\\rtf", 5, "rich text; save it as plain text"},
    {NULL, 0, NULL},
};

static const char *match(const unicycle_text_reader *reader, const signature *signatures) {
    for (const signature *entry = signatures; entry->bytes; entry++) {
        if (reader->raw_length >= entry->length &&
            memcmp(reader->raw, entry->bytes, entry->length) == 0) {
            return entry->meaning;
        }
    }
    return NULL;
}

/* Without a mark, UTF-16 shows as a NUL in every other byte. NUL padding fills both. */
static const char *find_encoding(const unicycle_text_reader *reader) {
    const char *marked = match(reader, byte_order_marks);
    if (marked) {
        return marked;
    }
    size_t little = 0;
    size_t big = 0;
    for (size_t i = 0; i + 1 < reader->raw_length; i += 2) {
        little += reader->raw[i] != 0 && reader->raw[i + 1] == 0;
        big += reader->raw[i] == 0 && reader->raw[i + 1] != 0;
    }
    if (little > reader->raw_length / 4) {
        return "UTF-16LE";
    }
    return big > reader->raw_length / 4 ? "UTF-16BE" : NULL;
}

static bool read_raw(unicycle_text_reader *reader, unicycle_error *error) {
    const size_t count = fread(reader->raw + reader->raw_length, 1,
                               sizeof reader->raw - reader->raw_length, reader->stream);
    reader->raw_length += count;
    reader->offset += count;
    return !ferror(reader->stream) ||
           unicycle_fail(error, "%s: cannot read: %s", reader->name, strerror(errno));
}

/* Moves raw bytes to the text. Half a character waits for the next chunk. */
static void decode(unicycle_text_reader *reader) {
    char *in = reader->raw;
    char *out = reader->text + reader->end;
    if (reader->converts) {
        size_t room = sizeof reader->text - 1 - reader->end;
        while (iconv(reader->converter, &in, &reader->raw_length, &out, &room) == (size_t)-1 &&
               errno == EILSEQ && room > 0 && reader->raw_length >= reader->unit_bytes) {
            in += reader->unit_bytes;
            reader->raw_length -= reader->unit_bytes;
            *out++ = '?';
            room--;
        }
        memmove(reader->raw, in, reader->raw_length);
    } else {
        memcpy(out, in, reader->raw_length);
        out += reader->raw_length;
        reader->raw_length = 0;
    }
    *out = '\0';
    reader->end = (size_t)(out - reader->text);
}

static bool start_decoding(unicycle_text_reader *reader, unicycle_error *error) {
    if (!read_raw(reader, error)) {
        return false;
    }
    const char *format = match(reader, other_formats);
    if (format) {
        return unicycle_fail(error, "%s: this is %s", reader->name, format);
    }
    const char *encoding = find_encoding(reader);
    if (encoding) {
        reader->converter = iconv_open("UTF-8", encoding);
        reader->converts = (intptr_t)reader->converter != -1;
        if (!reader->converts) {
            return unicycle_fail(error, "%s: this system cannot decode %s", reader->name, encoding);
        }
        reader->unit_bytes = strstr(encoding, "32") ? 4 : 2;
    }
    decode(reader);
    return true;
}

unicycle_text_reader *unicycle_text_open(FILE *stream, const char *name, unicycle_error *error) {
    unicycle_text_reader *reader = calloc(1, sizeof *reader);
    if (!reader) {
        unicycle_fail(error, "%s: out of memory", name);
        return NULL;
    }
    reader->stream = stream;
    reader->name = name;
    reader->line_number = 1;
    if (!start_decoding(reader, error)) {
        unicycle_text_close(reader);
        return NULL;
    }
    return reader;
}

void unicycle_text_close(unicycle_text_reader *reader) {
    if (reader && reader->converts) {
        iconv_close(reader->converter);
    }
    free(reader);
}

/* Decodes until the unread text holds a line end or the stream is over. */
static bool find_line_end(unicycle_text_reader *reader, size_t *length, unicycle_error *error) {
    for (;;) {
        *length = strcspn(reader->text + reader->start, "\r\n");
        if (*length > UNICYCLE_MAX_LINE_BYTES) {
            return unicycle_fail(error, "%s:%zu: the line is longer than %d bytes", reader->name,
                                 reader->line_number, UNICYCLE_MAX_LINE_BYTES);
        }
        if (reader->start + *length < reader->end || feof(reader->stream)) {
            return true;
        }
        memmove(reader->text, reader->text + reader->start, *length);
        reader->start = 0;
        reader->end = *length;
        if (!read_raw(reader, error)) {
            return false;
        }
        decode(reader);
    }
}

/* Takes `length` bytes and whatever ends them. */
static unicycle_text_line take_line(unicycle_text_reader *reader, size_t length) {
    char *text = reader->text + reader->start;
    const char ending = text[length];
    unicycle_text_line line = {text, length, reader->line_number, ending != '\0'};
    const bool completes_crlf = length == 0 && ending == '\n' && reader->after_cr;
    reader->line_number += line.whole && !completes_crlf;
    reader->after_cr = ending == '\r';
    reader->start += length + (reader->start + length < reader->end);
    text[length] = '\0';

    /* Files joined end to end have a mark at the start of each. */
    while (strncmp(line.text, "\xEF\xBB\xBF", 3) == 0) {
        line.text += 3;
        line.length -= 3;
    }
    return line;
}

unicycle_read_result unicycle_text_next(unicycle_text_reader *reader, unicycle_text_line *line,
                                        unicycle_error *error) {
    for (size_t gap = 0; gap < MAX_GAP_BYTES; gap++) {
        size_t length = 0;
        if (!find_line_end(reader, &length, error)) {
            return UNICYCLE_READ_ERROR;
        }
        if (reader->start == reader->end) {
            return UNICYCLE_READ_END;
        }
        *line = take_line(reader, length);
        if (line->length > 0) {
            return UNICYCLE_READ_OK;
        }
    }
    unicycle_fail(error, "%s:%zu: no text in %d bytes", reader->name, reader->line_number,
                  MAX_GAP_BYTES);
    return UNICYCLE_READ_ERROR;
}

uint64_t unicycle_text_offset(const unicycle_text_reader *reader) {
    return reader->offset;
}

char *unicycle_text_trim(char *text) {
    for (char *space = strstr(text, "\xC2\xA0"); space; space = strstr(space, "\xC2\xA0")) {
        memset(space, ' ', 2);
    }
    text += strspn(text, " \t\f\x1A");
    size_t length = strlen(text);
    while (length > 0 && strchr(" \t\f\x1A", text[length - 1])) {
        text[--length] = '\0';
    }
    return text;
}

bool unicycle_text_is_utf8(const char *text) {
    int awaited = 0;
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        const bool continues = (*at & 0xC0) == 0x80;
        if (continues != (awaited > 0) || *at == 0xC0 || *at == 0xC1 || *at > 0xF4) {
            return false;
        }
        awaited = continues ? awaited - 1 : (*at >= 0xC0) + (*at >= 0xE0) + (*at >= 0xF0);
    }
    return awaited == 0;
}
