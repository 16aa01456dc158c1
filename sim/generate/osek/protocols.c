/* Copies the source of each protocol in use, with the headers beside it that it includes. */
#include "sim/base/location.h"
#include "sim/base/text.h"
#include "sim/base/text_file.h"
#include "sim/generate/osek/design.h"

#include <string.h>
#include <unistd.h>

#define OWN "plugins/buffers"

typedef struct {
    const char *name; /* in the generated folder */
    const char *path, *text;
} source;

static const char *past_spaces(const char *text)
{
    return text + strspn(text, " \t\n");
}

/* Whether the text has `tw_buffer_ops SYMBOL =`. */
static bool defines(const char *text, const char *symbol)
{
    static const char type[] = "tw_buffer_ops";
    while ((text = strstr(text, type))) {
        text = past_spaces(text + strlen(type));
        if (strncmp(text, symbol, strlen(symbol)) == 0 &&
            *past_spaces(text + strlen(symbol)) == '=')
            return true;
    }
    return false;
}

static const tw_file *find_file(const tw_folder *folder, const char *name)
{
    for (size_t i = 0; i < folder->file_count; i++)
        if (strcmp(folder->files[i]->name, name) == 0)
            return folder->files[i];
    return NULL;
}

/* Adds a file once. False after an error. */
static bool add(tw_generation *generation, source file)
{
    const tw_file *present = find_file(&generation->folder, file.name);
    if (!present)
        tw_file_print(tw_folder_add(&generation->folder, file.name), "%s", file.text);
    return !present || strcmp(present->text, file.text) == 0 ||
           tw_error(generation->diagnostics, (tw_place){.file = file.path},
                    "the generated folder has another file named '%s'; rename this one", file.name);
}

static bool add_with_headers(tw_generation *generation, source first)
{
    static const char directive[] = "#include \"";
    tw_arena *arena = generation->arena;
    tw_index seen = {0};
    source *all = NULL;
    size_t count = 0;
    *TW_APPEND(arena, all, count) = first;
    for (size_t i = 0; i < count; i++) {
        source file = all[i];
        if (!add(generation, file))
            return false;
        for (const char *at = file.text; (at = strstr(at, directive));) {
            at += strlen(directive);
            const char *name = tw_format(arena, "%.*s", (int)strcspn(at, "\"\n"), at);
            const char *path = tw_path_beside(arena, file.path, name);
            if (access(path, R_OK) != 0 || tw_index_set(arena, &seen, name, 0) != TW_NONE)
                continue;
            if (strchr(name, '/') || !tw_ends_with(name, ".h"))
                return tw_error(
                    generation->diagnostics, (tw_place){.file = file.path},
                    "it includes '%s', but only a .h file beside it can be copied; move "
                    "that there",
                    name);
            const char *text = tw_text_file_read(arena, path, TW_NOWHERE, generation->diagnostics);
            if (!text)
                return false;
            *TW_APPEND(arena, all, count) = (source){name, path, text};
        }
    }
    return true;
}

/* The user's come first. NULL after an error. */
static const source *list_sources(const tw_generation *generation, size_t *count)
{
    tw_arena *arena = generation->arena;
    tw_folder own = {.arena = arena};
    tw_index taken = {0};
    source *all = NULL;
    for (size_t i = 0; i < generation->plugin_count; i++) {
        const char *path = generation->plugins[i];
        if (!tw_ends_with(path, ".c"))
            continue;
        const char *text = tw_text_file_read(arena, path, TW_NOWHERE, generation->diagnostics);
        if (!text)
            return NULL;
        const char *stem = tw_identifier(arena, &taken, tw_file_stem(arena, path));
        *TW_APPEND(arena, all, *count) =
            (source){tw_format(arena, "plugin_%s.c", stem), path, text};
    }
    if (!tw_folder_copy_own(&own, OWN, ".c", generation->diagnostics))
        return NULL;
    for (size_t i = 0; i < own.file_count; i++)
        *TW_APPEND(arena, all, *count) =
            (source){own.files[i]->name + sizeof OWN, tw_data_path(arena, own.files[i]->name),
                     own.files[i]->text};
    return all;
}

bool tw_osek_copy_protocols(tw_generation *generation)
{
    const tw_plan *plan = generation->plan;
    size_t count = 0;
    const source *all = list_sources(generation, &count);
    tw_index copied = {0};
    for (size_t signal = 0; all && signal < plan->model->signal_count; signal++) {
        const tw_buffer_protocol *protocol = plan->signals[signal].protocol;
        if (tw_index_set(generation->arena, &copied, protocol->name, 0) != TW_NONE)
            continue;
        size_t i = 0;
        while (i < count && !(protocol->ops_symbol && defines(all[i].text, protocol->ops_symbol)))
            i++;
        if (i == count)
            return tw_error(
                generation->diagnostics, plan->model->signals[signal].place,
                "the source of '%s' is needed; give its .c file to --plugin, with a "
                "'const tw_buffer_ops' that is not static and is named in TW_BUFFER_OPS",
                protocol->name);
        if (!add_with_headers(generation, all[i]))
            return false;
    }
    return all != NULL;
}
