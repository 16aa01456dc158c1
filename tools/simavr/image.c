#include "tools/simavr/image.h"

#include <fcntl.h>
#include <gelf.h>
#include <string.h>

/* Each is an address of four bytes and a text. Code that the linker dropped has the address 0. */
static void read_probes(image *firmware, const Elf_Data *data)
{
    const unsigned char *at = data->d_buf, *end = at + data->d_size;
    while (end - at > 4 && end[-1] == '\0') {
        size_t address = at[0] | (size_t)at[1] << 8 | (size_t)at[2] << 16;
        const char *text = (const char *)at + 4;
        if (address > 0 && address < FLASH_BYTES)
            firmware->probes[address / 2] = text;
        at += 4 + strlen(text) + 1;
    }
}

static void mark(image *firmware, const GElf_Sym *function, code_kind first, code_kind rest)
{
    if (function->st_value + function->st_size >= FLASH_BYTES)
        return;
    memset(&firmware->kinds[function->st_value / 2], (int)rest, function->st_size / 2);
    firmware->kinds[function->st_value / 2] = (uint8_t)first;
}

static void read_symbols(image *firmware, Elf *elf, Elf_Data *data, size_t names)
{
    GElf_Sym symbol;
    for (int i = 0; gelf_getsym(data, i, &symbol); i++) {
        const char *name = elf_strptr(elf, names, symbol.st_name);
        if (!name)
            continue;
        if (strcmp(name, "tw_avr_work") == 0)
            mark(firmware, &symbol, CODE_WORK_BEGINS, CODE_WORK);
        else if (strcmp(name, "tw_port_spin") == 0)
            mark(firmware, &symbol, CODE_WORK, CODE_WORK);
        else if (strcmp(name, "tw_port_launch") == 0 || strcmp(name, "tw_port_switch") == 0)
            mark(firmware, &symbol, CODE_SWITCH, CODE_SWITCH);
        else if (strncmp(name, "stack_", strlen("stack_")) == 0 &&
                 firmware->stack_count < MOST_STACKS)
            firmware->stacks[firmware->stack_count++] = (stack_range){
                (uint16_t)symbol.st_value, (uint16_t)(symbol.st_value + symbol.st_size)};
    }
}

bool image_read(image *firmware, const char *path)
{
    elf_version(EV_CURRENT);
    Elf *elf = elf_begin(open(path, O_RDONLY), ELF_C_READ, NULL);
    size_t section_names = 0;
    if (!elf || elf_getshdrstrndx(elf, &section_names) != 0)
        return false;
    for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));) {
        GElf_Shdr header;
        Elf_Data *data = elf_getdata(section, NULL);
        if (!data || !gelf_getshdr(section, &header))
            continue;
        const char *name = elf_strptr(elf, section_names, header.sh_name);
        if (header.sh_type == SHT_SYMTAB)
            read_symbols(firmware, elf, data, header.sh_link);
        else if (name && strcmp(name, ".debug_probes") == 0)
            read_probes(firmware, data);
    }
    return firmware->stack_count > 0;
}
