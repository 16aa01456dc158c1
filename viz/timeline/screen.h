/* The interactive timeline. */
#ifndef VIZ_TIMELINE_SCREEN_H
#define VIZ_TIMELINE_SCREEN_H

#include "viz/timeline/print.h"

/* Returns when the user quits or the file proves damaged. Without a terminal that can show it, the
 * timeline is printed. False, with an error, if the selection is empty. */
bool tw_browse_timeline(tw_trace_file *file, tw_selection selection, tw_printer printer,
                        tw_diagnostics *diagnostics);

#endif
