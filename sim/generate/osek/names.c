/* The user's names, made fit for C and OIL. */
#include "sim/generate/osek/design.h"

#include <string.h>

enum { LONGEST_NAME = 48 };

#define ALPHANUMERIC "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

static char *keep_only(tw_arena *arena, const char *text, const char *allowed)
{
    char *kept = tw_format(arena, "%s", text);
    for (char *letter = kept; *letter; letter++)
        if (!strchr(allowed, *letter))
            *letter = '_';
    return kept;
}

/* Files are named after tasks, and some file systems ignore case. */
static const char *folded(tw_arena *arena, const char *name)
{
    char *lower = tw_format(arena, "%s", name);
    for (char *letter = lower; *letter; letter++)
        if (*letter >= 'A' && *letter <= 'Z')
            *letter += 'a' - 'A';
    return lower;
}

const char *tw_identifier(tw_arena *arena, tw_index *taken, const char *text)
{
    const char *stem = tw_format(arena, "%.*s", LONGEST_NAME, keep_only(arena, text, ALPHANUMERIC));
    const char *name = stem;
    /* A name's number is the last suffix that it has been given. */
    for (size_t suffix = tw_index_get(taken, folded(arena, stem));
         tw_index_get(taken, folded(arena, name)) != TW_NONE;) {
        tw_index_set(arena, taken, folded(arena, stem), ++suffix);
        name = tw_format(arena, "%s_%zu", stem, suffix);
    }
    tw_index_set(arena, taken, folded(arena, name), 1);
    return name;
}

const char *tw_comment_text(tw_arena *arena, const char *text)
{
    return keep_only(arena, text, ALPHANUMERIC " !$%&'()+,-.:;<=>[]^{|}~");
}
