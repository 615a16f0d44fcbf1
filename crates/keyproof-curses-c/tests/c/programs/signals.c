/* Reads a line with a handler for SIGUSR1 that restarts system calls, does not, or calls endwin and exits. */

#include <curses.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

static void do_nothing(int signal) {
    (void)signal;
}

static void quit(int signal) {
    (void)signal;
    exit(endwin() == OK ? 7 : 1);
}

int main(int count, char **arguments) {
    struct sigaction action = {0};
    FILE *report = fopen(getenv("KEYPROOF_REPORT"), "a");
    char text[16];
    wint_t wide[16];
    int status;

    if (count != 2 || report == NULL)
        return 2;
    action.sa_handler = strcmp(arguments[1], "quit") == 0 ? quit : do_nothing;
    action.sa_flags = strcmp(arguments[1], "restart") == 0 ? SA_RESTART : 0;
    sigaction(SIGUSR1, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    setvbuf(report, NULL, _IOLBF, 0);

    initscr();
    keypad(stdscr, TRUE);
    status = getnstr(text, 15);
    fprintf(report, "%d %s\n", status, text);
    status = getn_wstr(wide, 15);
    fprintf(report, "%d %ls\n", status, (wchar_t *)wide);
    return endwin();
}
