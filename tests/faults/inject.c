/* Preloaded into the program, so that it reaches the libraries too. FAULT_AT=N makes allocation N
 * fail, or raises the signal FAULT_SIGNAL there. The count of allocations goes to the file
 * FAULT_COUNT at exit. */
#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

/* These are glibc's names. NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl*) */
__typeof__(malloc) __libc_malloc;
__typeof__(calloc) __libc_calloc;
__typeof__(realloc) __libc_realloc;
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl*) */

static long count, fault_at, fault_signal;

static long setting(const char *name)
{
    const char *text = getenv(name);
    return text ? strtol(text, NULL, 10) : 0;
}

__attribute__((constructor)) static void begin(void)
{
    unsetenv("LD_PRELOAD"); /* spares gnuplot and the compiler */
    count = 0;
    fault_at = setting("FAULT_AT");
    fault_signal = setting("FAULT_SIGNAL");
}

__attribute__((destructor)) static void end(void)
{
    const char *path = getenv("FAULT_COUNT");
    long total = count;
    FILE *file = path ? fopen(path, "w") : NULL;
    if (file) {
        fprintf(file, "%ld\n", total);
        fclose(file);
    }
}

static bool fails(void)
{
    if (++count != fault_at)
        return false;
    if (fault_signal) {
        raise((int)fault_signal);
        return false;
    }
    errno = ENOMEM;
    return true;
}

void *malloc(size_t size)
{
    return fails() ? NULL : __libc_malloc(size);
}

void *calloc(size_t nmemb, size_t size)
{
    return fails() ? NULL : __libc_calloc(nmemb, size);
}

void *realloc(void *ptr, size_t size)
{
    return fails() ? NULL : __libc_realloc(ptr, size);
}
