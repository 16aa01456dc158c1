/* The types of the port, for the ATmega1280. */
#ifndef TICKWISE_TARGET_H
#define TICKWISE_TARGET_H

#include <stdint.h>

typedef uint32_t tw_time;
typedef uint8_t tw_word;

/* context.S relies on this order. Interrupts run on the stack that they find. */
typedef struct tw_context {
    uint8_t *saved; /* the stack pointer */
    uint8_t *top;   /* the last byte of its own stack; NULL if it shares one */
} tw_context;

/* A probe is one `nop`, whose address and text go into a section of the ELF file that is not
 * loaded. A simulator that reaches the address prints the text, in which %0 stands for the register
 * that holds the first operand. So the code that is measured is the code that runs on a board. */
#define TW_PROBE(text, ...)                                                                        \
    __asm__ volatile("0: nop\n.pushsection .debug_probes\n.long 0b\n.asciz \"" text                \
                     "\"\n.popsection"                                                             \
                     :                                                                             \
                     : __VA_ARGS__)

#define TW_OBSERVE(call) ((void)sizeof((call), 0))

/* The arguments that no probe tells are not evaluated. */
#define TW_PORT_CHARGE(point, first, second, third)                                                \
    do {                                                                                           \
        TW_OBSERVE(tw_port_charge(&(point), (first), (second), (third)));                          \
        TW_PROBE("charge " __FILE__ " " #point, );                                                 \
    } while (0)

#define TW_PORT_EMIT(kind, task, object, value)                                                    \
    do {                                                                                           \
        TW_OBSERVE(tw_port_emit((kind), (task), (object), (value)));                               \
        if ((kind) == TW_EVENT_START)                                                              \
            TW_PROBE("start task=%0", "r"((tw_word)(task)));                                       \
        else if ((kind) == TW_EVENT_FINISH)                                                        \
            TW_PROBE("finish task=%0", "r"((tw_word)(task)));                                      \
        else if ((kind) == TW_EVENT_LOST)                                                          \
            TW_PROBE("lost task=%0", "r"((tw_word)(task)));                                        \
        else if ((kind) == TW_EVENT_RETRY)                                                         \
            TW_PROBE("retry task=%0", "r"((tw_word)(task)));                                       \
    } while (0)

#define TW_PORT_FAULT(task, what)                                                                  \
    do {                                                                                           \
        TW_OBSERVE(tw_port_fault((task), (what)));                                                 \
        TW_PROBE("fault " __FILE__, );                                                             \
    } while (0)

#endif
