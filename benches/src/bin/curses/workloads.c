/* The curses benchmark's workloads, at 80x24. Usage: workloads NAME ROUNDS */

#include <curses.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

/* The same numbers with any C library. */
static unsigned random_below(unsigned limit) {
    static unsigned state = 1;
    state = state * 1664525U + 1013904223U;
    return (state >> 8) % limit;
}

static const char *word(void) {
    static const char *const words[] = {"the",  "terminal", "reads", "a",      "key",   "and",    "draws", "window",
                                        "with", "cursor",   "of",    "buffer", "line",  "scroll", "to",    "refresh"};
    return words[random_below(16)];
}

/* Prompts for lines, which arrive with typos, erases and kills. */
static void line_input(int round) {
    char line[201];
    mvaddstr(round % 20, 0, "> ");
    clrtoeol();
    if (getnstr(line, 200) != OK)
        exit(1);
}

/* An editor's inner loop: a character is inserted or deleted within a line, and shown. */
static void line_editing(int round) {
    int row = round / 50 % LINES, col = (int)random_below(40);
    if (round % 50 == 0) {
        move(row, 0);
        clrtoeol();
        while (getcurx(stdscr) < 45)
            printw("%s ", word());
    }
    if (random_below(3) == 0)
        mvdelch(row, col);
    else
        mvinsch(row, col, 'a' + random_below(26));
    refresh();
}

static void log_line(WINDOW *win, int round) {
    wprintw(win, "\n%6d", round);
    for (unsigned words = 3 + random_below(6); words > 0; words--)
        wprintw(win, " %s", word());
    wrefresh(win);
}

/* A log that scrolls the whole screen. */
static void scrolling(int round) {
    log_line(stdscr, round);
}

/* A log that scrolls within a frame. */
static void scrolling_window(int round) {
    static WINDOW *inside;
    if (inside == NULL) {
        box(stdscr, 0, 0);
        refresh();
        inside = derwin(stdscr, LINES - 2, COLS - 2, 1, 1);
        scrollok(inside, TRUE);
        idlok(inside, TRUE);
    }
    log_line(inside, round);
}

/* A page of new words in changing styles. */
static void repaint_words(int round) {
    static const attr_t attributes[] = {A_NORMAL, A_NORMAL, A_BOLD, A_UNDERLINE};
    (void)round;
    erase();
    for (int row = 0; row < LINES; row++) {
        for (move(row, 0); getcurx(stdscr) < COLS - 10; addch(' ')) {
            unsigned style = random_below(32);
            attrset(attributes[style / 8] | COLOR_PAIR(style % 8));
            addstr(word());
        }
    }
    refresh();
}

/* Every cell changes, one call each. */
static void repaint_cells(int round) {
    (void)round;
    for (int row = 0; row < LINES; row++)
        for (int col = 0; col < COLS - (row == LINES - 1); col++)
            mvaddch(row, col, '!' + random_below(94));
    refresh();
}

/* A page of wide and accented text. */
static void repaint_wide(int round) {
    static const wchar_t *const words[] = {L"端末", L"画面 ", L"écran ", L"клавиша ", L"キー", L"größe "};
    (void)round;
    erase();
    for (int row = 0; row < LINES; row++)
        for (move(row, 0); getcurx(stdscr) < COLS - 10;)
            addwstr(words[random_below(6)]);
    refresh();
}

int main(int count, char **arguments) {
    static const struct {
        const char *name;
        void (*run)(int);
    } workloads[] = {
        {"line-input", line_input},
        {"line-editing", line_editing},
        {"scrolling", scrolling},
        {"scrolling-window", scrolling_window},
        {"repaint-words", repaint_words},
        {"repaint-cells", repaint_cells},
        {"repaint-wide", repaint_wide},
    };

    for (size_t at = 0; count == 3 && at < sizeof workloads / sizeof *workloads; at++) {
        if (strcmp(arguments[1], workloads[at].name) != 0)
            continue;
        setlocale(LC_ALL, "");
        initscr();
        start_color();
        use_default_colors();
        for (short pair = 1; pair < 8; pair++)
            init_pair(pair, pair, -1);
        keypad(stdscr, TRUE);
        scrollok(stdscr, TRUE);
        idlok(stdscr, TRUE);
        /* Otherwise ncurses skips drawing while keys are waiting, and would do less work. */
        typeahead(-1);
        for (int round = 0, rounds = atoi(arguments[2]); round < rounds; round++)
            workloads[at].run(round);
        return endwin();
    }
    return 2;
}
