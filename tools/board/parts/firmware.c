#include "parts/firmware.h"

#include "chip/peripherals/flash.h"

#include <elf.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    LARGEST_FILE_MB = 64,
    VECTOR_BYTES = 8 /* the stack pointer and the reset vector */
};

static bool holds(const firmware *self, uint64_t offset, uint64_t size) {
    return offset <= self->size && size <= self->size - offset;
}

/* Copies entry `index` of a table in the file, as nothing there need be aligned. */
static bool read_entry(const firmware *self, uint64_t table, size_t index, void *entry,
                       size_t size) {
    if (!holds(self, table + index * size, size)) {
        return false;
    }
    memcpy(entry, self->bytes + table + index * size, size);
    return true;
}

static Elf32_Ehdr header_of(const firmware *self) {
    Elf32_Ehdr header = {0};
    read_entry(self, 0, 0, &header, sizeof header);
    return header;
}

static bool read_segment(const firmware *self, size_t index, Elf32_Phdr *segment) {
    const Elf32_Ehdr header = header_of(self);
    return index < header.e_phnum &&
           read_entry(self, header.e_phoff, index, segment, sizeof *segment);
}

static bool has_contents(const Elf32_Phdr *segment) {
    return segment->p_type == PT_LOAD && segment->p_filesz > 0;
}

static bool read_file(firmware *self, unicycle_error *error) {
    struct stat status;
    if (stat(self->path, &status) != 0) {
        return unicycle_fail(error, "%s: %s", self->path, strerror(errno));
    }
    if (!S_ISREG(status.st_mode) || status.st_size > (off_t)LARGEST_FILE_MB << 20) {
        return unicycle_fail(error, "%s: not an ordinary file of at most %d MB", self->path,
                             LARGEST_FILE_MB);
    }
    self->size = (size_t)status.st_size;
    self->bytes = malloc(self->size + 1);
    FILE *file = self->bytes != NULL ? fopen(self->path, "rb") : NULL;
    if (file == NULL) {
        return unicycle_fail(error, "%s: %s", self->path, strerror(errno));
    }
    const bool whole = fread(self->bytes, 1, self->size, file) == self->size;
    fclose(file);
    self->bytes[self->size] = '\0'; /* so that every name in it ends */
    return whole || unicycle_fail(error, "%s: cannot be read to its end", self->path);
}

static bool check_header(const firmware *self, unicycle_error *error) {
    const Elf32_Ehdr header = header_of(self);
    if (memcmp(header.e_ident, ELFMAG, SELFMAG) != 0) {
        return unicycle_fail(error, "%s: not an ELF file; give the .elf, not the .bin or .hex",
                             self->path);
    }
    if (header.e_ident[EI_CLASS] != ELFCLASS32 || header.e_ident[EI_DATA] != ELFDATA2LSB ||
        header.e_machine != EM_ARM) {
        return unicycle_fail(error, "%s: not built for a 32-bit little-endian Arm", self->path);
    }
    if (header.e_type != ET_EXEC || header.e_phentsize != sizeof(Elf32_Phdr)) {
        return unicycle_fail(error, "%s: not a linked program", self->path);
    }
    return true;
}

static bool check_segments(const firmware *self, unicycle_error *error) {
    bool has_vectors = false;
    for (size_t i = 0; i < header_of(self).e_phnum; i++) {
        Elf32_Phdr segment;
        if (!read_segment(self, i, &segment) ||
            (has_contents(&segment) && !holds(self, segment.p_offset, segment.p_filesz))) {
            return unicycle_fail(error, "%s: the file is cut short", self->path);
        }
        if (!has_contents(&segment)) {
            continue;
        }
        const uint32_t offset = segment.p_paddr - FLASH_BASE;
        if (offset >= FLASH_BYTES || segment.p_filesz > FLASH_BYTES - offset) {
            return unicycle_fail(error,
                                 "%s: %u bytes at 0x%08X do not fit the STM32F401RE's flash, "
                                 "512 KB from 0x08000000",
                                 self->path, segment.p_filesz, segment.p_paddr);
        }
        has_vectors = has_vectors || (offset == 0 && segment.p_filesz >= VECTOR_BYTES);
    }
    return has_vectors || unicycle_fail(error, "%s: no vector table at 0x08000000", self->path);
}

bool firmware_read(firmware *self, const char *path, unicycle_error *error) {
    *self = (firmware){.path = path};
    if (read_file(self, error) && check_header(self, error) && check_segments(self, error)) {
        return true;
    }
    firmware_free(self);
    return false;
}

void firmware_free(firmware *self) {
    free(self->bytes);
    self->bytes = NULL;
}

static void erase_under(uint8_t *flash, uint32_t start, uint32_t end) {
    for (unsigned sector = 0; sector < FLASH_SECTORS; sector++) {
        const uint32_t first = flash_sector_offset(sector);
        const uint32_t next = flash_sector_offset(sector + 1);
        if (start < next && end > first) {
            memset(flash + first, 0xFF, next - first);
        }
    }
}

void firmware_program(const firmware *self, uint8_t flash[FLASH_BYTES]) {
    Elf32_Phdr segment;
    for (size_t i = 0; read_segment(self, i, &segment); i++) {
        if (has_contents(&segment)) {
            const uint32_t offset = segment.p_paddr - FLASH_BASE;
            erase_under(flash, offset, offset + segment.p_filesz);
        }
    }
    for (size_t i = 0; read_segment(self, i, &segment); i++) {
        if (has_contents(&segment)) {
            memcpy(flash + (segment.p_paddr - FLASH_BASE), self->bytes + segment.p_offset,
                   segment.p_filesz);
        }
    }
}

static const char *search_symbols(const firmware *self, const Elf32_Shdr *table, uint32_t address) {
    Elf32_Shdr names;
    Elf32_Sym symbol;
    if (!read_entry(self, header_of(self).e_shoff, table->sh_link, &names, sizeof names)) {
        return NULL;
    }
    for (size_t i = 0; i < table->sh_size / sizeof symbol &&
                       read_entry(self, table->sh_offset, i, &symbol, sizeof symbol);
         i++) {
        const uint64_t name = (uint64_t)names.sh_offset + symbol.st_name;
        if (ELF32_ST_TYPE(symbol.st_info) == STT_FUNC &&
            address - (symbol.st_value & ~BIT(0)) < symbol.st_size && holds(self, name, 1)) {
            return (const char *)self->bytes + name;
        }
    }
    return NULL;
}

const char *firmware_function_at(const firmware *self, uint32_t address) {
    const Elf32_Ehdr header = header_of(self);
    Elf32_Shdr section;
    for (size_t i = 0;
         i < header.e_shnum && read_entry(self, header.e_shoff, i, &section, sizeof section); i++) {
        if (section.sh_type == SHT_SYMTAB) {
            return search_symbols(self, &section, address);
        }
    }
    return NULL;
}
