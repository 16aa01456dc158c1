#include "tests/fuzz/target.h"

#include "sim/base/location.h"
#include "sim/base/text.h"

#include <string.h>

/* The linker's --wrap gives these their names. NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl*)
 */
__typeof__(tw_text_file_read) __real_tw_text_file_read, __wrap_tw_text_file_read;

/* An input can name any file. It gets the built-in cost tables and nothing else. */
char *__wrap_tw_text_file_read(tw_arena *arena, const char *path, tw_place from,
                               tw_diagnostics *diagnostics)
{
    const char *tables = tw_data_path(arena, "scenarios/cpus/");
    if (strncmp(path, tables, strlen(tables)) == 0 && !strchr(path + strlen(tables), '/'))
        return __real_tw_text_file_read(arena, path, from, diagnostics);
    tw_error(diagnostics, from, "cannot read '%s' while fuzzing", path);
    return NULL;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl*) */

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    tw_arena arena = {0};
    tw_diagnostics diagnostics = {0};
    const char *text = tw_text_file_decode(&arena, "input", bytes, size, &diagnostics);
    REQUIRE(!text == (diagnostics.errors > 0));
    if (text) {
        REQUIRE(tw_is_utf8(text));
        fuzz(&arena, text);
    }
    tw_arena_free(&arena);
    return 0;
}
