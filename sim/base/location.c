#include "sim/base/location.h"

#include <libgen.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

const char *tw_program_directory(tw_arena *arena)
{
    char *program = TW_NEW(arena, char, PATH_MAX + 1);
    return readlink("/proc/self/exe", program, PATH_MAX) > 0 ? dirname(program) : ".";
}

const char *tw_data_path(tw_arena *arena, const char *relative)
{
    const char *directory = tw_program_directory(arena);
    const char *installed = tw_format(arena, "%s/../share/tickwise", directory);
    /* Meson links the sources into the build folder, so no path is compiled in. */
    if (access(tw_format(arena, "%s/source", directory), F_OK) == 0)
        return tw_format(arena, "%s/source/%s", directory, relative);
    if (strncmp(relative, "include", strlen("include")) == 0)
        return tw_format(arena, "%s/../%s", directory, relative);
    return tw_format(arena, "%s/%s", installed, relative);
}

const char *tw_helper_path(tw_arena *arena, const char *name)
{
    const char *directory = tw_program_directory(arena);
    const char *built = tw_format(arena, "%s/libexec/%s", directory, name);
    return access(built, F_OK) == 0 ? built : tw_format(arena, "%s/../libexec/%s", directory, name);
}

const char *tw_path_beside(tw_arena *arena, const char *origin, const char *path)
{
    const char *slash = origin ? strrchr(origin, '/') : NULL;
    if (path[0] == '/' || !slash)
        return path;
    return tw_format(arena, "%.*s/%s", (int)(slash - origin), origin, path);
}

const char *tw_file_stem(tw_arena *arena, const char *path)
{
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    return dot && dot > name ? tw_format(arena, "%.*s", (int)(dot - name), name) : name;
}
