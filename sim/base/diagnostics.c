#include "sim/base/diagnostics.h"

#include "sim/base/arena.h"
#include "sim/base/text.h"

#include <errno.h>
#include <string.h>

static const char *place_text(tw_arena *arena, tw_place place)
{
    const char *text = place.file ? place.file : "tickwise";
    if (place.line)
        text = tw_format(arena, "%s:%u", text, place.line);
    return place.line && place.column ? tw_format(arena, "%s:%u", text, place.column) : text;
}

const char *tw_system_error(void)
{
    if (errno == ENOMEM)
        tw_out_of_memory();
    return strerror(errno);
}

void tw_repeat_error(tw_diagnostics *diagnostics, const char *line)
{
    if (diagnostics->stream)
        fprintf(diagnostics->stream, "%s\n", line);
    if (diagnostics->errors++ == 0)
        snprintf(diagnostics->first_error, sizeof diagnostics->first_error, "%s", line);
}

/* `severity` is NULL for an error. */
__attribute__((format(printf, 4, 0))) static void report(tw_diagnostics *diagnostics,
                                                         tw_place place, const char *severity,
                                                         const char *format, va_list arguments)
{
    if (severity && (diagnostics->quiet || !diagnostics->stream))
        return;
    tw_arena arena = {0};
    const char *line = tw_plain(&arena, tw_format(&arena, "%s: %s%s", place_text(&arena, place),
                                                  severity ? severity : "",
                                                  tw_vformat(&arena, format, arguments)));
    if (severity)
        fprintf(diagnostics->stream, "%s\n", line);
    else
        tw_repeat_error(diagnostics, line);
    tw_arena_free(&arena);
}

bool tw_error(tw_diagnostics *diagnostics, tw_place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(diagnostics, place, NULL, format, arguments);
    va_end(arguments);
    return false;
}

void tw_warning(tw_diagnostics *diagnostics, tw_place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(diagnostics, place, "warning: ", format, arguments);
    va_end(arguments);
    diagnostics->warnings++;
}

void tw_note(tw_diagnostics *diagnostics, tw_place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(diagnostics, place, "note: ", format, arguments);
    va_end(arguments);
}
