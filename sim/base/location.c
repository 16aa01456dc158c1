#include "sim/base/location.h"

#include "install/folders.h"

#include <libgen.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

/* The places where a folder of ours may be. */
typedef struct {
    const char *built;     /* a link that Meson puts beside the program in the build folder */
    const char *installed; /* from the program's folder, so that an installation can be moved */
    const char *absolute;  /* for when links among the prefix's folders lead that way astray */
} places;

static const char *program_directory(tw_arena *arena)
{
    char *program = TW_NEW(arena, char, PATH_MAX + 1);
    return readlink("/proc/self/exe", program, PATH_MAX) > 0 ? dirname(program) : ".";
}

/* The first that holds `landmark`. If none does, the one that a message should name. */
static const char *find_folder(tw_arena *arena, places known, const char *landmark)
{
    const char *directory = program_directory(arena);
    const char *installed = tw_format(arena, "%s/%s", directory, known.installed);
    const char *folders[] = {tw_format(arena, "%s/%s", directory, known.built), installed,
                             known.absolute};
    for (size_t i = 0; i < TW_COUNT(folders); i++)
        if (access(tw_format(arena, "%s/%s", folders[i], landmark), F_OK) == 0)
            return folders[i];
    return installed;
}

const char *tw_data_path(tw_arena *arena, const char *relative)
{
    places known = {"source", TW_DATA_FROM_PROGRAM, TW_DATA_FOLDER};
    return tw_format(arena, "%s/%s", find_folder(arena, known, "include/tickwise"), relative);
}

const char *tw_helper_path(tw_arena *arena, const char *name)
{
    places known = {"libexec", TW_HELPERS_FROM_PROGRAM, TW_HELPERS_FOLDER};
    return tw_format(arena, "%s/%s", find_folder(arena, known, name), name);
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
