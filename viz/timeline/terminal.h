/* The user's terminal, through ncurses. It is put back as it was however the program ends. */
#ifndef VIZ_TIMELINE_TERMINAL_H
#define VIZ_TIMELINE_TERMINAL_H

#include "viz/timeline/canvas.h"

/* Below these, a key is the byte that was typed. */
enum {
    TW_KEY_NONE = 256,
    TW_KEY_CLOSED, /* the terminal is gone */
    TW_KEY_RESIZE,
    TW_KEY_LEFT,
    TW_KEY_RIGHT,
    TW_KEY_UP,
    TW_KEY_DOWN,
    TW_KEY_FAR_LEFT,
    TW_KEY_FAR_RIGHT,
    TW_KEY_PAGE_UP,
    TW_KEY_PAGE_DOWN,
    TW_KEY_HOME,
    TW_KEY_END,
    TW_KEY_BACK_TAB,
    TW_KEY_BACKSPACE,
    /* The mouse's come last. */
    TW_KEY_PRESS,
    TW_KEY_RELEASE,
    TW_KEY_WHEEL_UP,
    TW_KEY_WHEEL_DOWN
};

typedef struct {
    int key;
    size_t row, column; /* the mouse's place, or the new size */
} tw_input;

/* False if standard input and output are not a terminal that can move its cursor. */
bool tw_terminal_open(void);
void tw_terminal_close(void);

/* A TW_KEY_RESIZE with the present size. */
tw_input tw_terminal_size(void);

/* TW_KEY_NONE if there is no input, or none that has a meaning. */
tw_input tw_terminal_read(bool wait);

void tw_terminal_show(const tw_canvas *canvas);

#endif
