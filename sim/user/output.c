#include "sim/user/output.h"

#include <fcntl.h>
#include <unistd.h>

int tw_user_output_divert(FILE *stream)
{
    fflush(stdout);
    if (stream == stdout)
        return -1;
    int original = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    int target = stream ? dup(fileno(stream)) : open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (original >= 0 && target >= 0)
        dup2(target, STDOUT_FILENO);
    if (target >= 0)
        close(target);
    return original;
}

void tw_user_output_restore(int diversion)
{
    fflush(stdout);
    if (diversion < 0)
        return;
    dup2(diversion, STDOUT_FILENO);
    close(diversion);
}
