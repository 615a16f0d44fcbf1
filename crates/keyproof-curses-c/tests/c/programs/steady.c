/*
 * Preloaded in both runs of a comparison, so that they see the same world: random numbers are never seeded,
 * and the files of /proc that have a copy in the folder $STEADY_PROC are read from there.
 */

#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* RTLD_NEXT does not reach a library that was loaded privately, as Python loads ncurses. */
static void *from_curses(const char *name) {
    void *function = dlsym(RTLD_NEXT, name);

    return function != NULL ? function : dlsym(dlopen("libncursesw.so.6", RTLD_LAZY | RTLD_NOLOAD), name);
}

void srand(unsigned seed) {
    (void)seed;
}

/* Waits for a key at every so many calls, if the variable says how many. The key must be Enter. */
static void take_turns(const char *variable, long *calls) {
    const char *period = getenv(variable);
    char key;

    if (period != NULL && ++*calls % atol(period) == 0 && read(STDIN_FILENO, &key, 1) != 1)
        exit(1);
}

/* These two let a test see the frames of an animation that never looks at its input. */
int rand(void) {
    static long calls;

    take_turns("STEADY_RANDS", &calls);
    return (int)random();
}

int napms(int milliseconds) {
    int (*real)(int) = from_curses("napms");
    static long calls;

    take_turns("STEADY_NAPS", &calls);
    return real(milliseconds);
}

/* ncurses looks for keys in the middle of a refresh, where the harness would then take a frame. */
void *initscr(void) {
    void *(*real)(void) = from_curses("initscr");
    int (*typeahead)(int) = from_curses("typeahead");
    void *window = real();

    typeahead(-1);
    return window;
}

static const char *redirected(const char *path, char copy[PATH_MAX]) {
    const char *folder = getenv("STEADY_PROC");

    if (folder == NULL || strncmp(path, "/proc/", 6) != 0 || path[6] == '\0')
        return path;
    snprintf(copy, PATH_MAX, "%s/%s", folder, path + 6);
    return access(copy, R_OK) == 0 ? copy : path;
}

FILE *fopen(const char *path, const char *mode) {
    FILE *(*real)(const char *, const char *) = dlsym(RTLD_NEXT, "fopen");
    char copy[PATH_MAX];

    return real(redirected(path, copy), mode);
}

int open(const char *path, int flags, ...) {
    char copy[PATH_MAX];
    va_list arguments;
    int mode;

    va_start(arguments, flags);
    mode = va_arg(arguments, int);
    va_end(arguments);
    return openat(AT_FDCWD, redirected(path, copy), flags, mode);
}
