/* Folders for outputs. */
#ifndef SIM_BASE_FOLDER_H
#define SIM_BASE_FOLDER_H

#include "sim/base/diagnostics.h"

/* Makes the folder, and those above it that are missing. False after an error. */
bool tw_make_folder(const char *path, tw_diagnostics *diagnostics);

#endif
