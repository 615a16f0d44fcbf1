/*
 * Reads lines for ever, in a way that its arguments choose, and reports each result and the rows read back.
 * It is built against this library and against ncursesw, and must not be able to tell them apart.
 */

#include <curses.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

enum { ROWS = 4, COLUMNS = 10, MOST = 2048 };

static int count;
static char **arguments;
static FILE *report;

/* The value of the argument NAME=VALUE. */
static int option(const char *name) {
    size_t length = strlen(name);
    for (int at = 1; at < count; at++)
        if (strncmp(arguments[at], name, length) == 0 && arguments[at][length] == '=')
            return atoi(arguments[at] + length + 1);
    exit(2);
}

/* One of a function's eight forms, at y and x. The forms for stdscr are used only when `win` is stdscr. */
#define READ(plain, limited, buffer)                                                      \
    (wmove(win, moves ? 0 : y, moves ? 0 : x),                                            \
     !has_n ? (win == stdscr && bare ? (moves ? mv##plain(y, x, buffer) : plain(buffer))  \
               : moves               ? mvw##plain(win, y, x, buffer)                      \
                                     : w##plain(win, buffer))                             \
     : win == stdscr && bare ? (moves ? mv##limited(y, x, buffer, n) : limited(buffer, n)) \
     : moves                 ? mvw##limited(win, y, x, buffer, n)                         \
                             : w##limited(win, buffer, n))

/* Everything that was stored, which may include NULs, and the terminator. */
#define SHOW(name, status, buffer, unwritten)                                  \
    do {                                                                       \
        int end = MOST;                                                        \
        while (end > 0 && (buffer[end - 1] == (unwritten) || buffer[end - 1] == 0)) \
            end--;                                                             \
        fprintf(report, "%s %d", name, status);                                \
        for (int at = 0; at <= end; at++)                                      \
            fprintf(report, " %x", (unsigned)buffer[at]);                      \
        fprintf(report, "\n");                                                 \
    } while (0)

static void read_line(WINDOW *win) {
    int y = option("y"), x = option("x"), n = option("n");
    int has_n = option("has_n"), moves = option("moves"), bare = option("bare"), status;
    static char text[MOST];
    static wint_t wide[MOST];
    static chtype cells[MOST];

    memset(text, 0xFE, sizeof text);
    memset(wide, 0xFE, sizeof wide);
    if (option("wide")) {
        status = READ(get_wstr, getn_wstr, wide);
        SHOW("wide", status, wide, 0xFEFEFEFE);
    } else {
        status = READ(getstr, getnstr, text);
        SHOW("bytes", status, text, (char)0xFE);
    }
    fprintf(report, "cursor %d,%d\n", getcury(win), getcurx(win));
    /* Show where the cursor was left, until the next key. */
    noecho();
    wgetch(win);
    if (option("echo"))
        echo();

    for (y = 0; y < getmaxy(win); y++, x = 0) {
        memset(text, 0xFE, sizeof text);
        status = READ(instr, innstr, text);
        SHOW("instr", status, text, (char)0xFE);
        if (option("inchstr")) {
            memset(cells, 0xFE, sizeof cells);
            status = READ(inchstr, inchnstr, cells);
            SHOW("inchstr", status, cells, 0xFEFEFEFE);
        }
    }
}

static WINDOW *open_window(void) {
    switch (option("window")) {
    case 1: return newwin(ROWS, COLUMNS, 1, 2);
    case 2: return derwin(stdscr, ROWS, COLUMNS, 2, 1);
    case 3: return newpad(ROWS, COLUMNS);
    default: return stdscr;
    }
}

int main(int argc, char **argv) {
    WINDOW *win;

    count = argc;
    arguments = argv;
    report = fopen(getenv("KEYPROOF_REPORT"), "a");
    setvbuf(report, NULL, _IOLBF, 0);
    setlocale(LC_ALL, "");
    initscr();
    if (option("styled"))
        start_color();
    refresh();
    win = open_window();

    if (option("raw"))
        raw();
    if (!option("echo"))
        noecho();
    if (!option("nl"))
        nonl();
    keypad(win, option("keypad"));
    scrollok(win, option("scroll"));
    if (option("region"))
        wsetscrreg(win, 0, ROWS - 2);
    if (option("styled")) {
        init_pair(1, COLOR_YELLOW, COLOR_BLUE);
        wbkgd(win, '.' | COLOR_PAIR(1));
        wattron(win, A_UNDERLINE);
    }
    for (;;) {
        werase(win);
        if (option("text"))
            waddstr(win, "0123456789abcdefghijABCDEFGHIJklmnopqrs");
        read_line(win);
    }
}
