/* The hierarchy of ready queues. A queue holds threads and other queues, by rank and then first
 * come, first served, and is itself in its parent only while it holds something. The thread to run
 * is found by following the first entry down from the root.
 *
 * The two ways of comparing priorities differ only in the queues that a PRIPAR opens. For
 * PAR(PRIPAR(A, B), PRIPAR(D, E)), with ranks in brackets:
 *
 *     occam: each PRIPAR has its own             components: equal places are shared
 *     root -+- [0] -+- [1] - [0] A               root -+- [0] A
 *           |       +- [2] - [0] B                     +- [0] D
 *           +- [0] -+- [1] - [0] D                     +- [2] -+- [0] B
 *                   +- [2] - [0] E                             +- [0] E
 */
#ifndef KERNELS_CT_QUEUES_H
#define KERNELS_CT_QUEUES_H

#include <tickwise/port.h>

typedef enum { TW_CT_OCCAM, TW_CT_COMPONENT } tw_ct_comparison;

/* A queue, or the entry of a thread. */
typedef struct tw_ct_queue {
    struct tw_ct_queue *parent, *next, *first, *last;
    tw_word rank, depth;
    tw_word users; /* how often it is open */
} tw_ct_queue;

typedef struct {
    tw_ct_queue root;
    tw_ct_queue *pool, *fresh, *free; /* those before `fresh` have been used */
    tw_ct_comparison comparison;
} tw_ct_queues;

/* A PRIPAR opens a group at its own place, and then a place in that for each branch, from 0. Each
 * takes at most one queue from the pool, and is closed in the reverse order. */
tw_ct_queue *tw_ct_open_group(tw_ct_queues *queues, tw_ct_queue *place);
tw_ct_queue *tw_ct_open_branch(tw_ct_queues *queues, tw_ct_queue *group, tw_word branch);
void tw_ct_close(tw_ct_queues *queues, tw_ct_queue *queue);

/* Gives the entry of a thread the priority of a place. */
void tw_ct_seat(const tw_ct_queues *queues, tw_ct_queue *entry, tw_ct_queue *place);

void tw_ct_enqueue(tw_ct_queue *entry);
void tw_ct_dequeue(tw_ct_queue *entry);

/* The entry of the thread to run, or NULL. */
tw_ct_queue *tw_ct_foremost(const tw_ct_queues *queues);

/* For the entries of two threads, ready or not. Under occam's comparison this is a partial order.
 */
bool tw_ct_outranks(const tw_ct_queue *entry, const tw_ct_queue *other);

#endif
