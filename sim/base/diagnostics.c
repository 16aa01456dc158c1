#include "sim/base/diagnostics.h"

#include "sim/base/arena.h"
#include "sim/base/text.h"

__attribute__((format(printf, 4, 0))) static void
print(FILE *stream, tw_place place, const char *severity, const char *format, va_list arguments)
{
    if (!stream)
        return;
    tw_arena arena = {0};
    fputs(place.file ? tw_plain(&arena, place.file) : "tickwise", stream);
    if (place.line)
        fprintf(stream, ":%u", place.line);
    if (place.line && place.column)
        fprintf(stream, ":%u", place.column);
    fprintf(stream, ": %s%s\n", severity, tw_plain(&arena, tw_vformat(&arena, format, arguments)));
    tw_arena_free(&arena);
}

bool tw_error(tw_diagnostics *diagnostics, tw_place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print(diagnostics->stream, place, "", format, arguments);
    va_end(arguments);
    diagnostics->errors++;
    return false;
}

void tw_warning(tw_diagnostics *diagnostics, tw_place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print(diagnostics->quiet ? NULL : diagnostics->stream, place, "warning: ", format, arguments);
    va_end(arguments);
    diagnostics->warnings++;
}

void tw_note(tw_diagnostics *diagnostics, tw_place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print(diagnostics->quiet ? NULL : diagnostics->stream, place, "note: ", format, arguments);
    va_end(arguments);
}
