/* How each kind of span and of event is drawn and put into words. */
#ifndef VIZ_TIMELINE_MARKS_H
#define VIZ_TIMELINE_MARKS_H

#include "viz/timeline/lane.h"

/* Draws the spans; the second call, which comes after all other marks, writes their names. */
void tw_paint_spans(tw_painter *painter, tw_traced_spans spans);
void tw_label_spans(tw_painter *painter, tw_traced_spans spans);
void tw_explain_spans(tw_traced_spans spans, tw_notes *notes);

void tw_paint_events(tw_painter *painter, size_t task);
void tw_explain_events(const tw_inquiry *inquiry, size_t task, tw_notes *notes);

/* The most things of one sort that are listed for a cell. */
enum { TW_MOST_EXPLAINED = 12 };

#endif
