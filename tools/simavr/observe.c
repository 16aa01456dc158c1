/* observe FIRMWARE.elf RUN.txt [--costs | --unwatched]
 *
 * Runs firmware under simavr, which it only watches, and prints a line for each probe that is
 * passed. Columns are separated by tabs: the cycle, the cycles so far that were neither a task's
 * work nor sleep, and the probe's words. Cycles count from when the firmware starts its clock.
 * --costs adds cost points and sleep; --unwatched prints nothing, and is for timing simavr alone.
 * The status is 1 if the firmware has reported a fault, and 3 if the run could not be finished. */
#include "tools/simavr/image.h"

#include <inttypes.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TCCR1B = 0x81, REGISTERS = 32, MOST_NAMES = 256, LONGEST_BOOT = 10 * 1000 * 1000 };

/* The cycles that work.S takes beyond those that it is asked for. */
enum { WORK_OVERHEAD = 18 };

/* Between `out SPH, r` and `out SPL, r`, the stack pointer is half old and half new. */
enum { OUT_MASK = 0xfe0f, OUT_SPH = 0xbe0e, OUT_SPL = 0xbe0d, SLEEP = 0x9588 };

typedef struct {
    char *names[MOST_NAMES];
    size_t count;
} name_list;

typedef struct {
    avr_t *avr;
    image firmware;
    name_list tasks, signals;
    uint64_t hertz, length;
    bool shows_costs;

    uint64_t origin, overhead;
    const stack_range *stack; /* NULL until the first switch */
    bool moving_stack, faulted;
    int deepest;
} observer;

static _Noreturn void fail(const char *subject, const char *what)
{
    fprintf(stderr, "%s: %s\n", subject, what);
    exit(3);
}

static void read_run(observer *self, const char *path)
{
    FILE *file = fopen(path, "r");
    if (!file)
        fail(path, "cannot read it");
    for (char *key, *value; fscanf(file, " %ms%*c%m[^\n]", &key, &value) == 2; free(key)) {
        name_list *list = strcmp(key, "task") == 0 ? &self->tasks : &self->signals;
        if (strcmp(key, "hertz") == 0)
            self->hertz = strtoull(value, NULL, 10);
        else if (strcmp(key, "cycles") == 0)
            self->length = strtoull(value, NULL, 10);
        else if (list->count < MOST_NAMES)
            list->names[list->count++] = strdup(value);
        free(value);
    }
    fclose(file);
}

static bool begins(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* Of a word such as "task=r24". */
static size_t value_of(const observer *self, const char *word)
{
    return self->avr->data[strtoul(strchr(word, '=') + strlen("=r"), NULL, 10) % REGISTERS];
}

static void print_word(const observer *self, const char *word, size_t length)
{
    size_t label = strcspn(word, "= ");
    printf("\t%.*s", (int)label, word);
    if (label == length)
        return;
    size_t value = value_of(self, word);
    const name_list *list = begins(word, "task=")     ? &self->tasks
                            : begins(word, "signal=") ? &self->signals
                                                      : NULL;
    if (list && value < list->count)
        printf("=%s", list->names[value]);
    else
        printf("=%zu", value);
}

static void print(const observer *self, const char *text)
{
    printf("%" PRIu64 "\t%" PRIu64, self->origin ? self->avr->cycle - self->origin : 0,
           self->overhead);
    while (*text) {
        size_t length = strcspn(text, " ");
        print_word(self, text, length);
        text += length + (text[length] == ' ');
    }
    putchar('\n');
}

/* Booting is not charged for, and a task of the kernel's own has no jobs. */
static void pass_probe(observer *self, const char *text)
{
    const char *task = strstr(text, "task=");
    self->faulted |= begins(text, "fault");
    if (begins(text, "charge") ? self->shows_costs && self->origin
                               : !task || value_of(self, task) < self->tasks.count)
        print(self, text);
}

static int opcode_at(const avr_t *avr, size_t word)
{
    return avr->flash[2 * word] | avr->flash[2 * word + 1] << 8;
}

/* `word` is the address of the instruction that has just run. */
static void watch_stack(observer *self, size_t word)
{
    const avr_t *avr = self->avr;
    const image *firmware = &self->firmware;
    int pointer = avr->data[R_SPL] | avr->data[R_SPH] << 8;
    int opcode = opcode_at(avr, word) & OUT_MASK;
    if (opcode == OUT_SPH || opcode == OUT_SPL)
        self->moving_stack = opcode == OUT_SPH;
    if (opcode == OUT_SPL && firmware->kinds[word] == CODE_SWITCH)
        for (size_t i = 0; i < firmware->stack_count; i++)
            if (pointer + 1 >= firmware->stacks[i].bottom && pointer < firmware->stacks[i].top)
                self->stack = &firmware->stacks[i];
    if (!self->stack || self->moving_stack)
        return;
    if (pointer + 1 < self->stack->bottom)
        fail("firmware", "a stack has overflowed; build it with a larger STACK");
    if (self->stack->top - (pointer + 1) > self->deepest)
        self->deepest = self->stack->top - (pointer + 1);
}

/* One instruction, or one stretch of sleep. simavr does both at once for `sleep` itself. */
static void advance(avr_t *avr)
{
    int state = avr_run(avr);
    if (state != cpu_Running && state != cpu_Sleeping)
        fail("firmware", "it has crashed");
}

static void step(observer *self)
{
    avr_t *avr = self->avr;
    size_t word = avr->pc / 2 % (FLASH_BYTES / 2);
    uint64_t before = avr->cycle;
    bool awake = avr->state == cpu_Running;
    bool falls_asleep = awake && opcode_at(avr, word) == SLEEP;
    if (awake && self->firmware.probes[word])
        pass_probe(self, self->firmware.probes[word]);
    if (falls_asleep && self->shows_costs)
        print(self, "sleep");
    advance(avr);
    code_kind kind = self->firmware.kinds[word];
    if (self->origin && awake && !falls_asleep && kind != CODE_WORK)
        self->overhead += kind == CODE_WORK_BEGINS ? WORK_OVERHEAD : avr->cycle - before;
    watch_stack(self, word);
}

/* simavr would keep pace with the wall clock. */
static void skip_sleep(__attribute__((unused)) avr_t *avr,
                       __attribute__((unused)) avr_cycle_count_t cycles)
{
}

static void log_errors(__attribute__((unused)) avr_t *avr, int level, const char *format,
                       va_list arguments)
{
    if (level == LOG_ERROR)
        vfprintf(stderr, format, arguments);
}

static void load(observer *self, const char *path)
{
    static elf_firmware_t elf;
    avr_global_logger_set(log_errors);
    if (!image_read(&self->firmware, path) || elf_read_firmware(path, &elf) != 0)
        fail(path, "this is not firmware from `tickwise generate --target avr`");
    self->avr = avr_make_mcu_by_name("atmega1280");
    if (!self->avr || avr_init(self->avr) != 0)
        fail("simavr", "it has no atmega1280");
    elf.frequency = (uint32_t)self->hertz;
    avr_load_firmware(self->avr, &elf);
    self->avr->sleep = skip_sleep;
}

int main(int count, char **words)
{
    static observer self;
    self.shows_costs = count == 4 && strcmp(words[3], "--costs") == 0;
    bool unwatched = count == 4 && strcmp(words[3], "--unwatched") == 0;
    if (count != 3 + (self.shows_costs || unwatched))
        fail("usage", "observe FIRMWARE.elf RUN.txt [--costs | --unwatched]");
    read_run(&self, words[2]);
    load(&self, words[1]);
    if (unwatched) {
        while (self.avr->cycle < self.length)
            advance(self.avr);
        return 0;
    }
    while (!self.avr->data[TCCR1B]) {
        if (self.avr->cycle > LONGEST_BOOT)
            fail(words[1], "it never starts its clock");
        step(&self);
    }
    self.origin = self.avr->cycle;
    while (self.avr->cycle - self.origin < self.length)
        step(&self);
    printf("%" PRIu64 "\t%" PRIu64 "\tend\tstack=%d\n", self.length, self.overhead, self.deepest);
    return self.faulted;
}
