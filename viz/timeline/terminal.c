#include "viz/timeline/terminal.h"

#include "sim/base/text.h"

#include <curses.h>
#include <errno.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

enum { ESCAPE_DELAY_MS = 50, COLOURS = 8, MOUSE_QUEUE = 16, CONTROL_L = 12, DELETE = 127 };

static const int fatal_signals[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT, SIGPIPE, SIGALRM, SIGUSR1,
                                    SIGUSR2, SIGXCPU, SIGABRT, SIGSEGV, SIGBUS,  SIGFPE,  SIGILL};

/* A process has one terminal, and a signal handler can reach nothing but a global. */
static struct {
    SCREEN *screen;
    bool coloured;
    struct sigaction former[TW_COUNT(fatal_signals)];
    MEVENT mouse[MOUSE_QUEUE]; /* the oldest is last */
    size_t mouse_count;
} terminal;

static void restore(void)
{
    if (terminal.screen && !isendwin())
        endwin();
}

static void release_signals(void)
{
    for (size_t i = 0; i < TW_COUNT(fatal_signals); i++)
        sigaction(fatal_signals[i], &terminal.former[i], NULL);
}

/* Ncurses's own handler knows two signals, and exits with the status of a violation. */
static void restore_and_die(int number)
{
    release_signals();
    restore();
    raise(number);
}

static void catch_signals(void)
{
    struct sigaction action = {.sa_handler = restore_and_die};
    sigfillset(&action.sa_mask);
    for (size_t i = 0; i < TW_COUNT(fatal_signals); i++) {
        sigaction(fatal_signals[i], NULL, &terminal.former[i]);
        if (terminal.former[i].sa_handler != SIG_IGN)
            sigaction(fatal_signals[i], &action, NULL);
    }
}

static void choose_colours(void)
{
    terminal.coloured = tw_wants_colour(stdout) && has_colors() && start_color() == OK &&
                        use_default_colors() == OK;
    for (short colour = 0; terminal.coloured && colour < (short)COLOURS; colour++)
        init_pair((short)(colour + 1), colour, -1);
}

bool tw_terminal_open(void)
{
    if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
        return false;
    setlocale(LC_CTYPE, "");
    catch_signals();
    terminal.screen = newterm(NULL, stdout, stdin);
    if (!terminal.screen || !tigetstr("cup")) {
        tw_terminal_close();
        return false;
    }
    atexit(restore);
    cbreak();
    noecho();
    keypad(stdscr, TRUE);
    set_escdelay(ESCAPE_DELAY_MS);
    curs_set(0);
    mousemask(BUTTON1_PRESSED | BUTTON1_RELEASED | BUTTON4_PRESSED | BUTTON5_PRESSED, NULL);
    mouseinterval(0);
    choose_colours();
    return true;
}

void tw_terminal_close(void)
{
    restore();
    release_signals();
    if (terminal.screen)
        delscreen(terminal.screen);
    terminal.screen = NULL;
}

tw_input tw_terminal_size(void)
{
    return (tw_input){TW_KEY_RESIZE, (size_t)LINES, (size_t)COLS};
}

static tw_input next_of_mouse(void)
{
    if (terminal.mouse_count == 0)
        return (tw_input){.key = TW_KEY_NONE};
    MEVENT event = terminal.mouse[--terminal.mouse_count];
    int key = event.bstate & BUTTON1_PRESSED    ? TW_KEY_PRESS
              : event.bstate & BUTTON1_RELEASED ? TW_KEY_RELEASE
              : event.bstate & BUTTON4_PRESSED  ? TW_KEY_WHEEL_UP
              : event.bstate & BUTTON5_PRESSED  ? TW_KEY_WHEEL_DOWN
                                                : TW_KEY_NONE;
    if (event.y < 0 || event.y >= LINES || event.x < 0 || event.x >= COLS)
        key = TW_KEY_NONE;
    return (tw_input){key, (size_t)event.y, (size_t)event.x};
}

/* One KEY_MOUSE stands for all events that came together, and they are handed out newest first. */
static void collect_mouse(void)
{
    while (terminal.mouse_count < MOUSE_QUEUE &&
           getmouse(&terminal.mouse[terminal.mouse_count]) == OK)
        terminal.mouse_count++;
}

static int translate(int code)
{
    static const int keys[][2] = {{KEY_LEFT, TW_KEY_LEFT},
                                  {KEY_RIGHT, TW_KEY_RIGHT},
                                  {KEY_UP, TW_KEY_UP},
                                  {KEY_DOWN, TW_KEY_DOWN},
                                  {KEY_SLEFT, TW_KEY_FAR_LEFT},
                                  {KEY_SRIGHT, TW_KEY_FAR_RIGHT},
                                  {KEY_PPAGE, TW_KEY_PAGE_UP},
                                  {KEY_NPAGE, TW_KEY_PAGE_DOWN},
                                  {KEY_HOME, TW_KEY_HOME},
                                  {KEY_END, TW_KEY_END},
                                  {KEY_BTAB, TW_KEY_BACK_TAB},
                                  {KEY_BACKSPACE, TW_KEY_BACKSPACE},
                                  {DELETE, TW_KEY_BACKSPACE},
                                  {'\b', TW_KEY_BACKSPACE},
                                  {KEY_ENTER, '\n'},
                                  {KEY_F(1), '?'}};
    for (size_t i = 0; i < TW_COUNT(keys); i++)
        if (keys[i][0] == code)
            return keys[i][1];
    return code >= 0 && code <= UINT8_MAX ? code : TW_KEY_NONE;
}

tw_input tw_terminal_read(bool wait)
{
    if (terminal.mouse_count > 0)
        return next_of_mouse();
    nodelay(stdscr, !wait);
    errno = 0;
    int code = getch();
    if (code == ERR && wait && errno != EINTR)
        return (tw_input){.key = TW_KEY_CLOSED};
    if (code == CONTROL_L)
        clearok(curscr, TRUE);
    if (code == KEY_RESIZE || code == CONTROL_L)
        return tw_terminal_size();
    if (code != KEY_MOUSE)
        return (tw_input){.key = translate(code)};
    collect_mouse();
    return next_of_mouse();
}

static attr_t attributes_of(const tw_cell *cell)
{
    const tw_ink_look *look = &tw_ink_looks[cell->ink];
    return (look->bold ? A_BOLD : 0) | (look->faint ? A_DIM : 0) |
           (look->inverse != cell->inverse ? A_REVERSE : 0);
}

void tw_terminal_show(const tw_canvas *canvas)
{
    erase();
    for (size_t row = 0; row < canvas->height; row++) {
        for (size_t column = 0; column < canvas->width; column++) {
            const tw_cell *cell = tw_canvas_cell(canvas, row, column);
            short pair = (short)(terminal.coloured ? tw_ink_looks[cell->ink].colour + 1 : 0);
            wattr_set(stdscr, attributes_of(cell), pair, NULL);
            mvaddstr((int)row, (int)column, cell->text);
        }
    }
    refresh();
}
