/* The program's exit statuses. Of several, the largest is the one to report. */
#ifndef SIM_BASE_STATUS_H
#define SIM_BASE_STATUS_H

typedef enum {
    TW_PASS = 0,
    TW_FAIL = 1, /* a violation, or not schedulable */
    TW_BAD_INPUT = 2,
    TW_UNFINISHED = 3 /* I/O failed, or user code crashed or hung */
} tw_status;

#endif
