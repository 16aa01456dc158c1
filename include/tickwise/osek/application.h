/* All that an OSEK application sees when Tickwise runs it. Os.h and its other spellings lead
 * here. */
#ifndef TICKWISE_OSEK_APPLICATION_H
#define TICKWISE_OSEK_APPLICATION_H

#include <tickwise/osek.h>
#include <tickwise/osek/interrupts.h>
#include <tickwise/virtual_time.h>

/* Written for each run, from the OIL file. */
#include <tickwise_objects.h>

/* For code that also builds for a target: #ifdef TICKWISE. */
#define TICKWISE 1

#endif
