/* The timeline as text, for logs. */
#ifndef VIZ_TIMELINE_PRINT_H
#define VIZ_TIMELINE_PRINT_H

#include "viz/timeline/selection.h"

enum { TW_LEAST_WIDTH = 40, TW_MOST_WIDTH = 2000 };

typedef struct {
    FILE *stream;
    size_t width;
    bool utf8, colour;
} tw_printer;

/* What suits a stream: the terminal's width or else 100, and the user's locale. */
tw_printer tw_printer_for(FILE *stream);

/* Every selected lane, over the whole run unless times are given; and the first violation there.
 * False, with an error, if the selection is empty. */
bool tw_print_timeline(tw_trace_file *file, tw_selection selection, tw_printer printer,
                       tw_diagnostics *diagnostics);

/* The few lanes around a task's violation at an instant, and nothing before `earliest_ns`. The
 * task may be TW_NONE. */
void tw_print_violation(tw_trace_file *file, size_t task, uint64_t time_ns, uint64_t earliest_ns,
                        tw_printer printer);

#endif
