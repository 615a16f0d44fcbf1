/* Reads a line, says that it is saved, and then fails in the way that its argument names. */
#include <assert.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int main(int argc, char **argv) {
    const char *kind = argv[argc - 1];
    char *volatile block = malloc(1);
    volatile int number = INT_MAX;

    getchar();
    puts("Saved");
    if (!strcmp(kind, "segv")) raise(SIGSEGV);
    if (!strcmp(kind, "kill")) raise(SIGKILL);
    if (!strcmp(kind, "assert")) assert(!"planted");
    if (!strcmp(kind, "double-free")) free(block);
    if (!strcmp(kind, "overflow")) number++;
    if (!strcmp(kind, "not-found")) execlp("sh", "sh", "-c", "planted-command", NULL);
    if (!strcmp(kind, "not-runnable")) execlp("sh", "sh", "-c", "/dev/null", NULL);
    if (!strcmp(kind, "other-screen")) {
        puts("\033[?1049hplanted on the other screen\033[?1049l");
        abort();
    }
    free(block);
    return 0;
}
