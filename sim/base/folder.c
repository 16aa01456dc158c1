#include "sim/base/folder.h"

#include "sim/base/arena.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

bool tw_make_folder(const char *path, tw_diagnostics *diagnostics)
{
    tw_arena arena = {0};
    int error = ENOENT;
    /* The slash after each name makes stat() refuse what is no folder. */
    for (const char *end = path; *end;) {
        end = strchrnul(end + 1, '/');
        const char *folder = tw_format(&arena, "%.*s/", (int)(end - path), path);
        struct stat status;
        bool there =
            mkdir(folder, ACCESSPERMS) == 0 || (errno == EEXIST && stat(folder, &status) == 0);
        error = there ? 0 : errno;
    }
    tw_arena_free(&arena);
    return error == 0 || tw_error(diagnostics, (tw_place){.file = path},
                                  "cannot make this folder: %s", strerror(error));
}
