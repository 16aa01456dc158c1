/* Which words of a protocol's state more than one thread has touched. A plain access to such a word
 * can race, and so needs a step of its own, like one through the port. */
#ifndef SIM_VERIFY_SHARING_H
#define SIM_VERIFY_SHARING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint8_t threads; /* a bit for each */
    bool plainly;    /* an access has bypassed the port */
} tw_word_use;

typedef struct {
    tw_word_use *words;
    bool probed; /* plain accesses can be seen */
    bool grown;  /* a word has become racy, so the steps taken so far were too long */
} tw_sharing;

static inline bool tw_is_racy(tw_word_use use)
{
    return use.plainly && (use.threads & (use.threads - 1)) != 0;
}

static inline void tw_note_use(tw_sharing *sharing, size_t word, unsigned thread, bool plainly)
{
    tw_word_use *use = &sharing->words[word];
    bool was_racy = tw_is_racy(*use);
    use->threads |= (uint8_t)(1U << thread);
    use->plainly |= plainly;
    sharing->grown |= tw_is_racy(*use) != was_racy;
}

#endif
