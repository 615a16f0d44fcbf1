/*
 * What the C library promises about results, null pointers and buffer lengths. Every buffer is allocated at
 * exactly its promised length, so that valgrind sees a write past it. Exits with the number of failures.
 */

#include <limits.h>
#include <locale.h>
#include <ncurses.h>
#include <panel.h>
#include <stdlib.h>
#include <string.h>
#include <term.h>
#include <unistd.h>
#include <unistd.h>

static int failures;
static SCREEN *screen;
static FILE *input, *output;
static void *last_buffer;

#define CHECK(condition) \
    (void)((condition) || (failures++, fprintf(stderr, "line %d: %s\n", __LINE__, #condition)))

/* A buffer of `count` elements, filled with something that is no terminator. */
#define BUFFER(type, count) ((type *)buffer(sizeof(type) * (count)))

static void *buffer(size_t size) {
    free(last_buffer);
    return last_buffer = memset(malloc(size), '#', size);
}

static void finish(void) {
    if (screen != NULL) {
        endwin();
        delscreen(screen);
        fclose(input);
    }
}

/* Starts a screen of 4 rows by 10 columns whose input is `keys`, and then ends. */
static void start(const char *keys) {
    finish();
    input = tmpfile();
    fputs(keys, input);
    rewind(input);
    screen = newterm("xterm-256color", output, input);
    CHECK(screen != NULL && LINES == 4 && COLS == 10);
}

/* Form 0 to 3 of a function: for stdscr, for a window, and each of those after a move to the top left. */
#define CALL(form, name, ...)                          \
    ((form) == 0   ? (move(0, 0), name(__VA_ARGS__))   \
     : (form) == 1 ? (move(0, 0), w##name(stdscr, __VA_ARGS__)) \
     : (form) == 2 ? mv##name(0, 0, __VA_ARGS__)       \
                   : mvw##name(stdscr, 0, 0, __VA_ARGS__))

static int same(const wint_t *wide, const wchar_t *expected) {
    return wcscmp((const wchar_t *)wide, expected) == 0;
}

static void before_initscr_everything_fails(void) {
    char *text = BUFFER(char, 1);
    CHECK(getstr(text) == ERR && instr(text) == ERR && *text == '#');
    CHECK(get_wstr(BUFFER(wint_t, 1)) == ERR && inchstr(BUFFER(chtype, 1)) == ERR);
    CHECK(endwin() == ERR && refresh() == ERR && printw("%d", 1) == ERR && newwin(1, 1, 0, 0) == NULL);
    CHECK(newterm("teletype9", output, stdin) == NULL);
}

static void lines_fit_n_plus_one_elements(int form, int n) {
    static const char *const bytes[] = {"", "a", "ab", "aé", "aéb"};
    static const wchar_t *const wides[] = {L"", L"a", L"aé", L"aé日", L"aé日b"};
    char *text = BUFFER(char, n + 1);
    wint_t *wide;

    start("aé日b\naé日b\n");
    CHECK(CALL(form, getnstr, text, n) == OK && strcmp(text, bytes[n]) == 0);
    wide = BUFFER(wint_t, n + 1);
    CHECK(CALL(form, getn_wstr, wide, n) == OK && same(wide, wides[n]));
    /* The input has ended. */
    CHECK(CALL(form, getn_wstr, wide, n) == ERR && (n == 0 ? wide[0] == 0 : wide[0] == WEOF && wide[1] == 0));
    text = BUFFER(char, n + 1);
    CHECK(CALL(form, getnstr, text, n) == ERR && text[0] == 0);
}

static void rows_fit_n_plus_one_elements(int form, int n) {
    static const char *const bytes[] = {"", "a", "a", "aé", "aé"};
    char *text = BUFFER(char, n + 1);
    chtype *cells;
    wchar_t *wide;

    start("");
    addstr("aé日b");
    CHECK(CALL(form, innstr, text, n) == (int)strlen(bytes[n]) && strcmp(text, bytes[n]) == 0);
    cells = BUFFER(chtype, n + 1);
    CHECK(CALL(form, inchnstr, cells, n) == n && cells[n] == 0);
    CHECK(n < 4 || (cells[0] == 'a' && cells[1] == 0xE9 && cells[2] == '?' && cells[3] == '?'));
    wide = BUFFER(wchar_t, n + 1);
    CHECK(CALL(form, innwstr, wide, n) == n && wide[n] == 0 && wcsncmp(wide, L"aé日b", n) == 0);
    CHECK(n == 0 || CALL(form, in_wchnstr, BUFFER(cchar_t, n), n) == OK);
}

static void rows_without_n_fit_the_columns(int form) {
    char *text = BUFFER(char, 11);
    chtype *cells;

    start("");
    addstr("hello");
    CHECK(CALL(form, instr, text) == 10 && strcmp(text, "hello     ") == 0);
    CHECK(CALL(form, innstr, text, -1) == 10 && CALL(form, innstr, text, -7) == 10);
    CHECK(CALL(form, innstr, text, 99) == 10 && getcurx(stdscr) == 0);
    mvaddstr(0, 0, "éééééééééé");
    CHECK(CALL(form, instr, text) == 10 && strcmp(text, "ééééé") == 0);
    mvaddstr(0, 0, "日本語日本");
    CHECK(CALL(form, instr, text) == 9 && strcmp(text, "日本語") == 0);
    cells = BUFFER(chtype, 11);
    CHECK(CALL(form, inchstr, cells) == 10 && cells[10] == 0);
    CHECK(CALL(form, inchnstr, cells, -7) == 10 && CALL(form, inchnstr, cells, 99) == 10);
    CHECK(mvinchstr(0, 7, cells) == 3 && getcurx(stdscr) == 7);
}

static void lines_without_n_stop_at_2047(int form) {
    static char keys[4 * 3001 + 1];
    char *text = BUFFER(char, 2048);
    wint_t *wide;

    for (size_t at = 0; at < sizeof keys - 1; at++)
        keys[at] = at % 3001 == 3000 ? '\n' : 'x';
    start(keys);
    noecho();
    CHECK(CALL(form, getstr, text) == OK && strlen(text) == 2047);
    if (form % 2 == 0)
        CHECK(getnstr(text, -5) == OK && strlen(text) == 2047);
    else
        CHECK(getnstr(text = BUFFER(char, 3001), INT_MAX) == OK && strlen(text) == 3000);
    wide = BUFFER(wint_t, 2048);
    CHECK(CALL(form, get_wstr, wide) == OK && wide[2046] == 'x' && wide[2047] == 0);
    CHECK(getn_wstr(wide, -1) == OK && wide[2046] == 'x' && wide[2047] == 0);
}

static void weof_is_stored_only_when_nothing_was_typed(void) {
    wint_t *wide = BUFFER(wint_t, 3);

    start("ab");
    CHECK(getn_wstr(wide, 2) == ERR && same(wide, L"ab"));
    start("a\177");
    CHECK(getn_wstr(wide, 2) == ERR && wide[0] == WEOF && wide[1] == 0);
}

#define REFUSES_BAD_ARGUMENTS(name, type)                                                    \
    do {                                                                                     \
        static const int outside[][2] = {{-1, 0}, {0, -1}, {4, 0}, {0, 10}, {INT_MAX, INT_MIN}}; \
        type *one = BUFFER(type, 1), before = *one;                                          \
        move(1, 2);                                                                          \
        for (int at = 0; at < 5; at++)                                                       \
            CHECK(mv##name(outside[at][0], outside[at][1], one, 0) == ERR);                  \
        CHECK(w##name(NULL, one, 0) == ERR && mvw##name(NULL, 0, 0, one, 0) == ERR);         \
        CHECK(*one == before && getcury(stdscr) == 1 && getcurx(stdscr) == 2);               \
        CHECK(name(NULL, 5) == ERR && mv##name(2, 3, NULL, 5) == ERR);                       \
        CHECK(getcury(stdscr) == 2 && getcurx(stdscr) == 3);                                 \
    } while (0)

static void bad_arguments_fail_and_read_nothing(void) {
    start("k");
    REFUSES_BAD_ARGUMENTS(getnstr, char);
    REFUSES_BAD_ARGUMENTS(getn_wstr, wint_t);
    REFUSES_BAD_ARGUMENTS(innstr, char);
    REFUSES_BAD_ARGUMENTS(inchnstr, chtype);
    CHECK(get_wch(NULL) == ERR && addstr(NULL) == ERR && add_wch(NULL) == ERR && overlay(stdscr, NULL) == ERR);
    CHECK(newwin(-1, 1, 0, 0) == NULL && newpad(INT_MAX, INT_MAX) == NULL && derwin(stdscr, 5, 1, 0, 0) == NULL);
    CHECK(scrollok(stdscr, TRUE) == OK && scrl(INT_MIN) == OK && insdelln(INT_MAX) == OK && hline(0, INT_MAX) == OK);
    CHECK(halfdelay(0) == ERR && curs_set(3) == ERR && init_pair(1, 1, 1) == ERR && ungetch(-1) == ERR);
    CHECK(getch() == 'k');
}

static void a_resize_stops_only_the_byte_family(void) {
    char *text = BUFFER(char, 3);
    wint_t *wide;

    start("c\n");
    ungetch(KEY_RESIZE);
    ungetch('a');
    CHECK(getnstr(text, 2) == KEY_RESIZE && strcmp(text, "a") == 0);
    CHECK(resizeterm(6, 20) == OK && LINES == 6 && COLS == 20 && stdscr->_maxx == 19);
    wide = BUFFER(wint_t, 3);
    CHECK(getn_wstr(wide, 2) == OK && same(wide, L"c") && getch() == KEY_RESIZE);
}

static void the_dialect_can_be_set(void) {
    static const char *const results[] = {"ac", "c", "ab\004c"};
    char *text = BUFFER(char, 6);

    for (int dialect = KEYPROOF_DIALECT_NCURSES; dialect <= KEYPROOF_DIALECT_SVR3; dialect++) {
        start("ab\033ODc\n");
        keypad(stdscr, TRUE);
        CHECK(keyproof_set_dialect(dialect) == OK && getnstr(text, 5) == OK && strcmp(text, results[dialect]) == 0);
    }
    CHECK(keyproof_set_dialect(3) == ERR);
}

static void formats_carry_every_kind_of_argument(void) {
    char *text = BUFFER(char, 1001);
    WINDOW *pad;
    int number = 0;

    start("42\n");
    pad = newpad(1, 1001);
    CHECK(mvwprintw(pad, 0, 0, "%d%d%d%d%d %.1f %s%*s", 1, 2, 3, 4, 5, 2.5, "é", 900, "end") == OK);
    CHECK(mvwinnstr(pad, 0, 0, text, 912) == 912 && !strncmp(text, "12345 2.5 é", 12) && !strcmp(text + 909, "end"));
    CHECK(mvprintw(9, 9, "x") == ERR && mvscanw(1, 1, "%d", &number) == 1 && number == 42);
}

static void windows_are_deleted_from_the_inside_out(void) {
    WINDOW *outer, *inner;

    start("");
    outer = newwin(0, 0, 1, 2);
    inner = subwin(outer, 2, 0, 2, 5);
    CHECK(outer->_maxy == 2 && outer->_maxx == 7 && inner->_begx == 5 && inner->_parx == 3 && inner->_parent == outer);
    CHECK(mvwaddch(inner, 1, 1, 'x') == OK && inner->_curx == 2 && mvwinch(outer, 2, 4) == 'x');
    CHECK(delwin(outer) == ERR && delwin(inner) == OK && delwin(outer) == OK && delwin(NULL) == ERR);
}

static void the_quirks_of_ncurses_arguments_are_kept(void) {
    WINDOW *pad;

    start("");
    CHECK(setscrreg(1, 1) == ERR && setscrreg(1, 2) == OK);
    CHECK(chgat(-2, A_BOLD, 0, NULL) == OK && inch() == ' ');
    CHECK(chgat(-1, A_BOLD, 0, NULL) == OK && mvinch(0, 9) == (' ' | A_BOLD));
    pad = newpad(9, 9);
    CHECK(prefresh(pad, 0, 0, 1, 2, 3, 4) == OK && pad->_begy == 1 && getbegx(pad) == 2);
}

static void a_screen_comes_back_from_its_dump(void) {
    char path[] = "/tmp/keyproof-dump-XXXXXX";

    start("");
    CHECK(close(mkstemp(path)) == 0 && scr_restore(path) == ERR);
    addstr("saved");
    CHECK(refresh() == OK && scr_dump(path) == OK && clear() == OK && refresh() == OK);
    CHECK(scr_restore(path) == OK && doupdate() == OK && getcurx(curscr) == 5 && mvwinch(curscr, 0, 1) == 'a');
    CHECK(remove(path) == 0 && scr_set(path) == ERR);
}

static void a_panel_may_outlive_its_window_and_a_deleted_one_is_refused(void) {
    PANEL *panel;

    start("");
    panel = new_panel(newwin(2, 2, 0, 0));
    CHECK(delwin(panel_window(panel)) == OK && top_panel(panel) == OK && move_panel(panel, 1, 1) == ERR);
    update_panels();
    CHECK(del_panel(panel) == OK && del_panel(panel) == ERR && new_panel(newpad(2, 2)) == NULL);
}

static void capabilities_of_the_wrong_type_are_refused(void) {
    char area[8], *next = area;

    start("");
    CHECK(tigetflag("cols") == -1 && tigetnum("am") == -2 && tigetstr("am") == (char *)-1 && columns == 10);
    CHECK(tparm(tigetstr("am"), 1L) == NULL && putp(tigetstr("am")) == ERR && tputs(NULL, 1, putchar) == ERR);
    CHECK(tgetstr("ce", &next) == area && next == area + 4 && tgetstr("??", &next) == NULL);
}

static void the_mouse_is_off_until_it_is_asked_for(void) {
    mmask_t before = 1;
    MEVENT event;
    WINDOW *win;

    start("");
    CHECK(!has_mouse() && mousemask(ALL_MOUSE_EVENTS, &before) == ALL_MOUSE_EVENTS && before == 0);
    CHECK(has_mouse() && getmouse(&event) == ERR && event.bstate == 0 && getmouse(NULL) == ERR);
    win = newwin(2, 3, 1, 4);
    CHECK(wenclose(win, 1, 4) && wenclose(win, 2, 6) && !wenclose(win, 0, 4) && !wenclose(win, 2, 7));
}

static void a_cursor_is_passed_up_to_every_ancestor(void) {
    WINDOW *inner;

    start("");
    inner = derwin(derwin(stdscr, 3, 6, 1, 2), 2, 2, 1, 3);
    wmove(inner, 1, 1);
    wcursyncup(inner);
    CHECK(stdscr->_cury == 3 && stdscr->_curx == 6);
}

static void saved_modes_come_back_and_keys_have_names(void) {
    start("a\177b\n");
    CHECK(nocrmode() == OK && savetty() == OK && crmode() == OK && resetty() == OK && getch() == 'b');
    CHECK(!strcmp(key_name(1), "^A") && !strcmp(key_name(L'é'), "é") && !strcmp(keyname(KEY_UP), "KEY_UP"));
}

static void a_line_leaves_the_modes_as_they_were(void) {
    char *text = BUFFER(char, 3);

    start("ab\n\rx");
    noecho();
    nonl();
    timeout(400);
    CHECK(getnstr(text, 2) == OK && wgetdelay(stdscr) == 400 && getch() == '\r');
    CHECK(mvgetch(0, 0) == 'x' && mvinch(0, 0) == ' ');
}

int main(void) {
    if (setlocale(LC_ALL, "C.UTF-8") == NULL)
        setlocale(LC_ALL, "en_US.UTF-8");
    setenv("LINES", "4", 1);
    setenv("COLUMNS", "10", 1);
    output = fopen("/dev/null", "w");

    before_initscr_everything_fails();
    for (int form = 0; form < 4; form++) {
        for (int n = 0; n <= 4; n++) {
            lines_fit_n_plus_one_elements(form, n);
            rows_fit_n_plus_one_elements(form, n);
        }
        rows_without_n_fit_the_columns(form);
        lines_without_n_stop_at_2047(form);
    }
    weof_is_stored_only_when_nothing_was_typed();
    bad_arguments_fail_and_read_nothing();
    a_resize_stops_only_the_byte_family();
    the_dialect_can_be_set();
    formats_carry_every_kind_of_argument();
    windows_are_deleted_from_the_inside_out();
    the_quirks_of_ncurses_arguments_are_kept();
    a_screen_comes_back_from_its_dump();
    a_panel_may_outlive_its_window_and_a_deleted_one_is_refused();
    capabilities_of_the_wrong_type_are_refused();
    the_mouse_is_off_until_it_is_asked_for();
    a_cursor_is_passed_up_to_every_ancestor();
    saved_modes_come_back_and_keys_have_names();
    a_line_leaves_the_modes_as_they_were();

    finish();
    CHECK(stdscr == NULL);
    free(last_buffer);
    fclose(output);
    return failures;
}
