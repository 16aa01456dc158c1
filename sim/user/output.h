/* Where the standard output of the user's code goes. */
#ifndef SIM_USER_OUTPUT_H
#define SIM_USER_OUTPUT_H

#include <stdio.h>

/* Sends the process's standard output to the stream, or nowhere if that is NULL. The result is for
 * the call that undoes it. */
int tw_user_output_divert(FILE *stream);
void tw_user_output_restore(int diversion);

#endif
