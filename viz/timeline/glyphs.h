/* Everything that a lane can show. No two things differ by colour alone. */
#ifndef VIZ_TIMELINE_GLYPHS_H
#define VIZ_TIMELINE_GLYPHS_H

typedef enum {
    TW_INK_PLAIN,
    TW_INK_FAINT,
    TW_INK_STRONG,
    TW_INK_INVERSE,
    TW_INK_RED,
    TW_INK_GREEN,
    TW_INK_YELLOW,
    TW_INK_BLUE,
    TW_INK_MAGENTA,
    TW_INK_CYAN,
    TW_INK_ALARM,
    TW_INK_HIGHLIGHT,
    TW_INKS
} tw_ink;

/* X(constant, UTF-8, ASCII, ink, meaning). Where two fall into one cell, the later one is seen.
 * One without a meaning is left out of legends. */
#define TW_GLYPHS(X)                                                                               \
    X(NONE, " ", " ", PLAIN, NULL)                                                                 \
    X(READY, "─", "-", YELLOW, "ready")                                                            \
    X(BLOCKED, "░", "b", MAGENTA, "blocked")                                                       \
    X(BRIEFLY, "▄", "=", GREEN, "running part of the time")                                        \
    X(RUNNING, "█", "#", GREEN, "running")                                                         \
    X(KERNEL, "▒", "k", BLUE, "kernel")                                                            \
    X(SPINNING, "≈", "~", MAGENTA, "spinning")                                                     \
    X(LEVEL, "▆", "6", BLUE, "budget, level or age, in eighths")                                   \
    X(TOKEN, "·", ".", CYAN, "token pending")                                                      \
    X(LOCK, "═", "_", CYAN, "lock held")                                                           \
    X(WAITING, "┄", ",", MAGENTA, "waits for")                                                     \
    X(SELF_BLOCKED, "z", "z", MAGENTA, "self-blocked")                                             \
    X(OVERRUN, "o", "o", RED, "overrun")                                                           \
    X(MESSAGE, "»", ">", CYAN, "message under way")                                                \
    X(READING, "r", "r", PLAIN, "reading")                                                         \
    X(WRITING, "w", "w", PLAIN, "writing")                                                         \
    X(DEADLINE, "↓", "v", FAINT, "deadline")                                                       \
    X(RELEASE, "↑", "^", PLAIN, "release")                                                         \
    X(RELEASE_AND_DEADLINE, "↕", "|", PLAIN, "release and deadline")                               \
    X(UNLOCK, "]", "]", CYAN, NULL)                                                                \
    X(TAKE, "[", "[", CYAN, NULL)                                                                  \
    X(TOKEN_END, ")", ")", CYAN, NULL)                                                             \
    X(TOKEN_START, "(", "(", CYAN, NULL)                                                           \
    X(TOKEN_ABORT, "/", "/", CYAN, "token aborted")                                                \
    X(RENDEZVOUS, "◆", "*", CYAN, "rendezvous")                                                    \
    X(EFFECT, "●", "@", CYAN, "effect of a chain")                                                 \
    X(OVERWRITE, "!", "!", YELLOW, "message overwritten")                                          \
    X(RETRY, "?", "?", YELLOW, "retry")                                                            \
    X(WRITE, "W", "W", STRONG, "write")                                                            \
    X(READ, "R", "R", STRONG, "read")                                                              \
    X(EXPECTED, "E", "E", HIGHLIGHT, "expected write")                                             \
    X(GOT, "G", "G", HIGHLIGHT, "write that the read got")                                         \
    X(VIOLATION, "✗", "X", ALARM, "violation")

#define TW_GLYPH_CONSTANT(constant, utf8, ascii, ink, meaning) TW_GLYPH_##constant,
typedef enum { TW_GLYPHS(TW_GLYPH_CONSTANT) TW_GLYPH_COUNT } tw_glyph;
#undef TW_GLYPH_CONSTANT

/* Those before it fill a stretch of time, and the rest mark an instant. */
#define TW_GLYPH_FIRST_MARK TW_GLYPH_DEADLINE

typedef struct {
    const char *utf8, *ascii;
    tw_ink ink;
    const char *meaning;
} tw_glyph_look;

extern const tw_glyph_look tw_glyph_looks[TW_GLYPH_COUNT];

#endif
