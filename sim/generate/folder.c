#include "sim/generate/folder.h"

#include "sim/base/location.h"
#include "sim/base/text.h"
#include "sim/base/text_file.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

tw_file *tw_file_make(tw_arena *arena)
{
    tw_file *file = TW_NEW(arena, tw_file, 1);
    *file = (tw_file){.arena = arena, .text = TW_NEW(arena, char, 1)};
    return file;
}

tw_file *tw_folder_add(tw_folder *folder, const char *name)
{
    tw_file *file = tw_file_make(folder->arena);
    file->name = name;
    return *TW_APPEND(folder->arena, folder->files, folder->file_count) = file;
}

/* The room for a text is the next power of two above its length, so it need not be stored. */
static size_t room_for(size_t length)
{
    size_t room = 1;
    while (room <= length)
        room *= 2;
    return room;
}

void tw_file_print(tw_file *file, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *more = tw_vformat(file->arena, format, arguments);
    va_end(arguments);
    size_t added = strlen(more), length = file->length + added;
    if (length >= room_for(file->length))
        file->text = memcpy(TW_NEW(file->arena, char, room_for(length)), file->text, file->length);
    memcpy(file->text + file->length, more, added + 1);
    file->length = length;
}

bool tw_folder_copy(tw_folder *folder, const char *name, const char *path,
                    tw_diagnostics *diagnostics)
{
    const char *text = tw_text_file_read(folder->arena, path, TW_NOWHERE, diagnostics);
    if (text)
        tw_file_print(tw_folder_add(folder, name), "%s", text);
    return text != NULL;
}

bool tw_folder_copy_own(tw_folder *folder, const char *own, const char *suffix,
                        tw_diagnostics *diagnostics)
{
    tw_arena *arena = folder->arena;
    const char *path = tw_data_path(arena, own);
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, NULL, versionsort);
    if (count < 0)
        return tw_error(diagnostics, (tw_place){.file = path},
                        "cannot read this part of Tickwise: %s", tw_system_error());
    bool copied = true;
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        if (copied && name[0] != '.' && tw_ends_with(name, suffix))
            copied = tw_folder_copy(folder, tw_format(arena, "%s/%s", own, name),
                                    tw_format(arena, "%s/%s", path, name), diagnostics);
        free(entries[i]);
    }
    free(entries);
    return copied;
}
