/*
 * Calls the library from a signal handler in the middle of a refresh, which it cannot serve: output goes to a
 * closed pipe, so writing raises SIGPIPE. Exits with 0 if that call gave ERR and the library still works.
 */

#include <curses.h>
#include <signal.h>
#include <unistd.h>

static volatile sig_atomic_t nested = OK;

static void reenter(int number) {
    signal(number, SIG_IGN);
    nested = doupdate();
}

int main(void) {
    int ends[2];

    if (pipe(ends) != 0 || newterm("xterm-256color", fdopen(ends[1], "w"), stdin) == NULL)
        return 2;
    close(ends[0]);
    signal(SIGPIPE, reenter);
    addstr("x");
    return !(refresh() == ERR && nested == ERR && mvinch(0, 0) == 'x');
}
