/* The search for a slot that nobody needs, in linear time. `marks` has a word for each slot.
 *
 * A word that names a slot or nothing holds a "ticket": the slot plus one, or zero. */
#ifndef PLUGINS_BUFFERS_FREE_SLOT_H
#define PLUGINS_BUFFERS_FREE_SLOT_H

#include <tickwise/buffer.h>

enum { NO_TICKET = 0 };

static inline tw_word ticket_for(tw_word slot)
{
    return (tw_word)(slot + 1);
}

/* A ticket is missing only after an overrun; the read then goes wrong, but within the slots. */
static inline tw_word ticket_slot(tw_word ticket)
{
    return ticket == NO_TICKET ? 0 : (tw_word)(ticket - 1);
}

static inline void marks_clear(const tw_channel *channel, tw_word *marks)
{
    for (tw_word slot = 0; slot < channel->buffers; slot++)
        marks[slot] = false;
}

static inline void marks_add_ticket(tw_word *marks, tw_word ticket)
{
    if (ticket != NO_TICKET)
        marks[ticket - 1] = true;
}

static inline tw_word no_free_slot(void)
{
    TW_FAULT(TW_NOBODY, "a writer found no free slot: its signal has too few buffers");
    return 0;
}

static inline tw_word marks_first_free(const tw_channel *channel, const tw_word *marks)
{
    for (tw_word slot = 0; slot < channel->buffers; slot++)
        if (!marks[slot])
            return slot;
    return no_free_slot();
}

#endif
