/* What the observer needs of a firmware's ELF file besides its code: probes, and some symbols. */
#ifndef TOOLS_SIMAVR_IMAGE_H
#define TOOLS_SIMAVR_IMAGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { FLASH_BYTES = 128 * 1024, MOST_STACKS = 256 };

typedef enum { CODE_KERNEL, CODE_WORK, CODE_WORK_BEGINS, CODE_SWITCH } code_kind;

typedef struct {
    uint16_t bottom, top; /* `top` is just past it */
} stack_range;

typedef struct {
    /* By the address of an instruction, in words. */
    const char *probes[FLASH_BYTES / 2];
    uint8_t kinds[FLASH_BYTES / 2];
    stack_range stacks[MOST_STACKS];
    size_t stack_count;
} image;

/* The image starts as zero. The file stays open, since the probes' texts lie in it. */
bool image_read(image *firmware, const char *path);

#endif
