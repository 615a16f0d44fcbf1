/* Uses the feature named in the argument, and prints the results and the screen after each step. */

#include <curses.h>
#include <locale.h>
#include <panel.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <term.h>
#include <unistd.h>

#define SHOW(value) printf("%s = %lld\n", #value, (long long)(value))
#define TEXT(value) printf("%s = %s\n", #value, text_or_null(value))

static FILE *nowhere;

static const char *text_or_null(const char *text) {
    return text == NULL ? "NULL" : text;
}

static void start_as(const char *type, const char *keys) {
    FILE *input = tmpfile();

    fputs(keys, input);
    rewind(input);
    newterm(type, nowhere, input);
    keypad(stdscr, TRUE);
}

static void start(const char *keys) {
    start_as("xterm-256color", keys);
}

/* Each row, and then a digit for the style of each of its characters. */
static void print_window(WINDOW *win) {
    int y, x;

    getyx(win, y, x);
    printf("%dx%d at %d,%d, cursor %d,%d\n", getmaxx(win), getmaxy(win), getbegy(win), getbegx(win), y, x);
    for (int row = 0; row < getmaxy(win); row++) {
        cchar_t cells[200] = {0};

        mvwin_wchnstr(win, row, 0, cells, getmaxx(win));
        for (cchar_t *cell = cells; cell->chars[0] != 0; cell++)
            printf("%.5ls", cell->chars);
        putchar('|');
        for (cchar_t *cell = cells; cell->chars[0] != 0; cell++)
            printf("%x", ((cell->attr >> 16) + (unsigned)PAIR_NUMBER(cell->attr)) % 13);
        putchar('\n');
    }
    wmove(win, y, x);
}

static void print_terminal(void) {
    doupdate();
    print_window(curscr);
}

static void panels(void) {
    enum { COUNT = 4 };
    PANEL *all[COUNT];

    start("");
    resizeterm(8, 20);
    for (int index = 0; index < COUNT; index++) {
        all[index] = new_panel(newwin(3, 7, index, 3 * index));
        wbkgd(panel_window(all[index]), 'a' + index);
        set_panel_userptr(all[index], &"abcd"[index]);
    }
    for (int step = 0; step < 600; step++) {
        PANEL *panel = all[rand() % COUNT];
        int y = rand() % 7, x = rand() % 16;
        WINDOW *old = panel_window(panel);

        switch (rand() % 9) {
        case 0: SHOW(top_panel(panel)); break;
        case 1: SHOW(bottom_panel(panel)); break;
        case 2: SHOW(panel_hidden(panel) || hide_panel(panel)); break;
        case 3: SHOW(show_panel(panel)); break;
        case 4: SHOW(move_panel(panel, y, x)); break;
        case 5: SHOW(mvwprintw(old, y % 3, x % 4, "%d", step)); break;
        case 6: SHOW(mvprintw(y, x, "(%d)", step)); break;
        case 7:
            SHOW(replace_panel(panel, newwin(2 + y % 2, 7, y % 5, x % 12)));
            box(panel_window(panel), '!', '=');
            break;
        default: continue;
        }
        if (rand() % 3 == 0)
            continue;
        update_panels();
        print_terminal();
        for (panel = panel_above(NULL); panel != NULL; panel = panel_above(panel))
            putchar(*(const char *)panel_userptr(panel));
        for (panel = panel_below(NULL); panel != NULL; panel = panel_below(panel))
            putchar(*(const char *)panel->user);
    }
    SHOW(del_panel(all[0]));
    SHOW(del_panel(NULL));
    SHOW(panel_hidden(NULL));
    update_panels();
    print_terminal();
}

static void labels(void) {
    SHOW(slk_set(1, "early", 0));
    SHOW(slk_init(4));
    for (int layout = 0; layout < 4; layout++) {
        /* ncurses gives labels only to the first screen of a process. */
        fflush(stdout);
        if (fork() != 0) {
            wait(NULL);
            continue;
        }
        SHOW(slk_init(layout));
        start("");
        start_color();
        init_pair(2, COLOR_RED, COLOR_BLUE);
        SHOW(LINES);
        SHOW(slk_attr());
        SHOW(slk_set(1, "left", 0) + slk_set(2, "mid", 1) + slk_set(3, "end", 2) + slk_wset(4, L"é日", 1));
        SHOW(slk_set(7, "  far too long for it", 0) + slk_set(8, NULL, 0));
        SHOW(slk_set(0, "", 0) + slk_set(1, "", 3) + slk_set(12, "last", 0));
        TEXT(slk_label(7));
        TEXT(slk_label(13));
        slk_noutrefresh();
        print_terminal();
        SHOW(slk_attron(A_BOLD) + slk_attroff(A_STANDOUT) + slk_color(2) + slk_set(5, "bold", 1));
        slk_noutrefresh();
        print_terminal();
        SHOW(slk_clear());
        print_terminal();
        SHOW(slk_restore());
        print_terminal();
        exit(0);
    }
}

static WINDOW *ripped[3];
static int ripped_count;

static int keep_row(WINDOW *win, int width) {
    ripped[ripped_count++] = win;
    return wprintw(win, "row %d of %d", ripped_count, width);
}

static void reserved_rows(void) {
    int y = 1, x = 2;
    WINDOW *win;

    SHOW(ripoffline(1, keep_row) + ripoffline(-1, keep_row) + ripoffline(1, keep_row));
    start("");
    SHOW(LINES);
    SHOW(lines);
    box(stdscr, '!', '=');
    win = newwin(0, 5, 1, 3);
    wbkgd(win, '#');
    wnoutrefresh(stdscr);
    for (int index = 0; index < ripped_count; index++)
        wnoutrefresh(ripped[index]);
    wnoutrefresh(win);
    print_terminal();
    print_window(win);
    SHOW(wenclose(win, 2, 3) + 2 * wenclose(win, 3, 3));
    SHOW(wmouse_trafo(win, &y, &x, TRUE));
    SHOW(100 * y + x);
    SHOW(mouse_trafo(&y, &x, FALSE));
    SHOW(100 * y + x);
    getsyx(y, x);
    SHOW(100 * y + x);
}

static void keys(void) {
    start("\033[1;5D\033[99~\033OA\033OA\033[99~");
    SHOW(getch());
    SHOW(define_key("\033[99~", 700) + define_key("\033[98~", 700));
    SHOW(getch());
    TEXT(keybound(700, 1) + 1);
    TEXT(keybound(700, 2));
    SHOW(key_defined("\033[9"));
    SHOW(key_defined("nothing"));
    SHOW(define_key("\033[", 701));
    SHOW(keyok(KEY_UP, FALSE));
    SHOW(keyok(KEY_UP, FALSE));
    SHOW(has_key(KEY_UP));
    SHOW(getch() + getch() + getch());
    SHOW(keyok(KEY_UP, TRUE));
    SHOW(getch());
    SHOW(define_key(NULL, 700));
    SHOW(define_key(NULL, 700));
    SHOW(define_key("\033OA", 0));
    SHOW(getch());
    print_terminal();
}

static void pushed_back(void) {
    MEVENT event = {0, 4, 2, 0, BUTTON1_CLICKED};
    char line[9];
    wint_t wide;

    start("t\033[<0;3;1M\033[<0;3;1mab\n");
    SHOW(ungetch('\r') + ungetch('p') + unget_wch(L'é') + ungetch(KEY_BACKSPACE));
    SHOW(getch());
    SHOW(get_wch(&wide) + wide);
    SHOW(getch());
    SHOW(getch());
    SHOW(getch());
    SHOW(mousemask(BUTTON1_CLICKED, NULL));
    SHOW(ungetmouse(&event));
    SHOW(getch());
    SHOW(getmouse(&event) + event.x);
    ungetch('u');
    SHOW(getnstr(line, 8));
    TEXT(line);
    print_terminal();
}

static void colors(void) {
    int a, b, c;

    start_as("xterm-direct", "");
    start_color();
    SHOW(COLORS);
    SHOW(init_extended_pair(40000, 0xFF8000, 0x000102) + init_extended_pair(1, 0x1000000, 0));
    SHOW(extended_pair_content(40000, &a, &b) + a + b);
    SHOW(extended_pair_content(7, &a, &b) + a + b);
    SHOW(extended_color_content(0x102030, &a, &b, &c) + 1000000 * a + 1000 * b + c);
    SHOW(alloc_pair(7, 0));
    SHOW(alloc_pair(1, 2));
    SHOW(alloc_pair(7, 0));
    SHOW(find_pair(1, 2));
    SHOW(free_pair(2));
    SHOW(find_pair(1, 2));
    reset_color_pairs();
    SHOW(extended_pair_content(1, &a, &b) + a + b);
    SHOW((COLOR_PAIR)(3) + (PAIR_NUMBER)(0x500));
}

static void variables(void) {
    int y, x;

    start("");
    resize_term(3, 20);
    SHOW(getch());
    SHOW(100 * LINES + COLS);
    TABSIZE = 3;
    addstr("a\tb");
    set_tabsize(5);
    addstr("\tc");
    wnoutrefresh(stdscr);
    getsyx(y, x);
    SHOW(100 * y + x);
    setsyx(2, 4);
    print_terminal();
    setsyx(-1, -1);
    getsyx(y, x);
    SHOW(100 * y + x);
    SHOW(is_idlok(stdscr) + 2 * is_idcok(stdscr));
    TEXT(ttytype);
    TEXT(tparm("%p1%s=%p2%03d%p1%l%d", "key", 7L));
    TEXT(tgoto("%i%d;%d", 3, 11));
}

static void dump(const char *path) {
    WINDOW *win;
    FILE *file = fopen(path, "w");

    start("");
    win = newwin(3, 14, 1, 2);
    wbkgdset(win, '.' | A_DIM | COLOR_PAIR(3));
    wattrset(win, A_BOLD | A_UNDERLINE);
    waddstr(win, "a b\\{é日e\xcc\x81😀");
    waddch(win, ACS_HLINE | COLOR_PAIR(5));
    scrollok(win, TRUE);
    wtimeout(win, 5);
    wsetscrreg(win, 1, 2);
    SHOW(putwin(win, file) + putwin(newwin(2, 3, 0, 0), file) + fclose(file));
}

static void load(const char *path) {
    FILE *file = fopen(path, "r");

    start("");
    for (int index = 0; index < 2; index++) {
        WINDOW *win = getwin(file);

        print_window(win);
        SHOW(is_scrollok(win) + 4 * wgetdelay(win) + 100 * win->_regtop);
        SHOW(getattrs(win));
    }
    SHOW(getwin(file) == NULL);
}

int main(int argc, char **argv) {
    const char *feature = argv[1];

    setlocale(LC_ALL, "C.UTF-8");
    setenv("LINES", "7", 1);
    nowhere = fopen("/dev/null", "w");
#define RUN(name, ...)              \
    if (strcmp(feature, #name) == 0) \
        return name(__VA_ARGS__), 0;
    RUN(panels) RUN(labels) RUN(reserved_rows) RUN(keys) RUN(pushed_back) RUN(colors) RUN(variables)
    RUN(dump, argv[argc - 1]) RUN(load, argv[argc - 1])
    return 2;
}
