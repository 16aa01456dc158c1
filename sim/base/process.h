/* Other programs, started without a shell. */
#ifndef SIM_BASE_PROCESS_H
#define SIM_BASE_PROCESS_H

#include <stdio.h>
#include <sys/types.h>

/* A member that is NULL is inherited. */
typedef struct {
    const char *directory;
    FILE *input, *output, *errors;
} tw_redirection;

enum { TW_PROGRAM_MISSING = -1, TW_PROGRAM_FAILED = -2 };

/* Runs a program from the PATH and waits for it. Returns its exit status, TW_PROGRAM_MISSING, or
 * TW_PROGRAM_FAILED if it did not start or was killed. `arguments` ends with NULL. */
int tw_run_program(const char *const *arguments, tw_redirection redirection);

/* The same, but the program's output passes through this process on its way to `output`. So a write
 * that fails shows in that stream, even if the program would ignore it. */
int tw_run_program_piped(const char *const *arguments, tw_redirection redirection);

/* Starts one and does not wait. Returns the process, if it is not one of the two failures. */
pid_t tw_start_program(const char *const *arguments, tw_redirection redirection);

#endif
