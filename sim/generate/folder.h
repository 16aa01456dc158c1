/* A folder of generated text files. It is put together in memory, and then written in one go.
 *
 * No edit of a user's is ever lost: a list in the folder records what was written, and a file that
 * differs from that record is neither replaced nor removed. */
#ifndef SIM_GENERATE_FOLDER_H
#define SIM_GENERATE_FOLDER_H

#include "sim/base/arena.h"
#include "sim/base/diagnostics.h"
#include "sim/base/status.h"

typedef struct {
    tw_arena *arena;
    const char *name; /* within the folder; it may have slashes */
    char *text;
    size_t length;
    bool is_stub; /* the user is meant to edit it, so it is written only if it is missing */
} tw_file;

/* Set `arena`; the rest starts as zero. */
typedef struct {
    tw_arena *arena;
    tw_file **files;
    size_t file_count;
} tw_folder;

/* An empty text that belongs to no folder, for a part of a file. */
tw_file *tw_file_make(tw_arena *arena);

tw_file *tw_folder_add(tw_folder *folder, const char *name);

__attribute__((format(printf, 2, 3))) void tw_file_print(tw_file *file, const char *format, ...);

/* Adds a copy of the file at `path`. False after an error. */
bool tw_folder_copy(tw_folder *folder, const char *name, const char *path,
                    tw_diagnostics *diagnostics);

/* Adds, each under its own name, the files of a folder of Tickwise's own, such as "kernels/common",
 * whose names end in `suffix`. False after an error. */
bool tw_folder_copy_own(tw_folder *folder, const char *own, const char *suffix,
                        tw_diagnostics *diagnostics);

/* Creates `path` if need be. A file whose text stays the same is not touched, so `make` does not
 * build it again, and one that is no longer generated is removed. If a file that is no stub has
 * been edited, nothing is written and the status is TW_BAD_INPUT. */
tw_status tw_folder_write(const tw_folder *folder, const char *path, tw_diagnostics *diagnostics);

#endif
