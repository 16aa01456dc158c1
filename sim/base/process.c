#include "sim/base/process.h"

#include "sim/base/arena.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

pid_t tw_start_program(const char *const *arguments, tw_redirection redirection)
{
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions) != 0)
        return TW_PROGRAM_FAILED;
    fflush(NULL);
    FILE *streams[] = {redirection.input, redirection.output, redirection.errors};
    int error = 0;
    for (int descriptor = 0; descriptor < 3 && !error; descriptor++)
        if (streams[descriptor])
            error =
                posix_spawn_file_actions_adddup2(&actions, fileno(streams[descriptor]), descriptor);
    if (!error && redirection.directory)
        error = posix_spawn_file_actions_addchdir_np(&actions, redirection.directory);
    pid_t child = 0;
    if (!error)
        error =
            posix_spawnp(&child, arguments[0], &actions, NULL, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error)
        return error == ENOENT ? TW_PROGRAM_MISSING : TW_PROGRAM_FAILED;
    return child;
}

static int await(pid_t child)
{
    if (child < 0)
        return child;
    int status = 0;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            return TW_PROGRAM_FAILED;
    return WIFEXITED(status) ? WEXITSTATUS(status) : TW_PROGRAM_FAILED;
}

int tw_run_program(const char *const *arguments, tw_redirection redirection)
{
    return await(tw_start_program(arguments, redirection));
}

int tw_run_program_piped(const char *const *arguments, tw_redirection redirection)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return TW_PROGRAM_FAILED;
    FILE *output = redirection.output, *from = fdopen(ends[0], "r");
    redirection.output = fdopen(ends[1], "w");
    if (!from || !redirection.output)
        tw_out_of_memory();
    pid_t child = tw_start_program(arguments, redirection);
    fclose(redirection.output);
    char block[BUFSIZ];
    for (size_t size; (size = fread(block, 1, sizeof block, from)) > 0;)
        fwrite(block, 1, size, output);
    fclose(from);
    return await(child);
}
