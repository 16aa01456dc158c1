#include "sim/system/functions.h"

#include "sim/user/code.h"

#include <dlfcn.h>
#include <link.h>

/* dlsym() would also find a variable, or a function of the C library. */
static void *find_own_function(void *handle, const char *name)
{
    void *address = dlsym(handle, name), *own = NULL, *owner = NULL;
    const ElfW(Sym) *symbol = NULL;
    Dl_info info;
    bool found = address && dlinfo(handle, RTLD_DI_LINKMAP, (void *)&own) == 0 &&
                 dladdr1(address, &info, &owner, RTLD_DL_LINKMAP) && owner == own &&
                 dladdr1(address, &info, (void **)&symbol, RTLD_DL_SYMENT) && symbol &&
                 ELF64_ST_TYPE(symbol->st_info) == STT_FUNC;
    return found ? address : NULL;
}

const tw_function *tw_load_functions(tw_arena *arena, const tw_model *model,
                                     tw_diagnostics *diagnostics)
{
    static const char *const flags[] = {"-lm", NULL};
    const tw_compilation compilation = {.sources = model->sources,
                                        .source_count = model->source_count,
                                        .include_directories = model->include_directories,
                                        .include_count = model->include_count,
                                        .flags = flags};
    tw_function *functions = TW_NEW(arena, tw_function, model->function_count);
    for (size_t i = 0; i < model->function_count; i++) {
        const tw_model_function *wanted = &model->functions[i];
        void *handle = tw_user_build(&compilation, model->tasks[wanted->task].ecu, diagnostics);
        if (!handle)
            return NULL;
        functions[i].library = handle;
        functions[i].run = (void (*)(void))find_own_function(handle, wanted->name);
        if (!functions[i].run) {
            tw_error(diagnostics, wanted->place,
                     "no file of 'sources' defines 'void %s(void)'; write it, without 'static'",
                     wanted->name);
            return NULL;
        }
    }
    return functions;
}

void tw_step_call(__attribute__((unused)) const tw_job *job, const tw_step *step)
{
    ((const tw_function *)step->object)->run();
}
