/*
 * Makes seeded random drawing calls, and prints each with its result and all that can be read back after it.
 * Usage: drawing FIRST_SEED CASES. A call that would show a difference listed in docs/curses.md is left out
 * by an UNLESS, which names it.
 */

#define NCURSES_NOMACROS 1
#include <curses.h>
#include <locale.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { ROWS = 6, COLUMNS = 12, SLOTS = 4, CALLS = 40, LONGEST = 6, MARK = 0x301, FIRST_DOUBLE = 0x1100 };

static unsigned long long state;
static WINDOW *windows[SLOTS];
/* Whether this case uses wide and combining characters. */
static bool unicode;

static int below(int limit) {
    state = state * 6364136223846793005ULL + 1442695040888963407ULL;
    return (int)(state >> 33) % limit;
}

/* Mostly less than `limit`, and now and then just outside. */
static int near(int limit) { return below(12) ? below(limit) : below(2) ? limit : -1; }

static attr_t attributes(void) {
    static const attr_t all[] = {0, 0, 0, 0, A_BOLD, A_REVERSE, A_UNDERLINE | A_BOLD};
    return all[below(7)];
}

static wchar_t printable(void) {
    return unicode && !below(3) ? L"é日本\u0301"[below(4)] : L"abcxyz.  "[below(9)];
}

static wchar_t character(void) { return below(6) ? printable() : L"\t\n\r\b\001\177"[below(6)]; }

static void show_cell(const cchar_t *cell) {
    wchar_t chars[CCHARW_MAX + 1];
    attr_t attrs;
    short pair;

    getcchar(cell, chars, &attrs, &pair, NULL);
    attrs = (attrs & ~A_COLOR) >> 8 | pair;
    printf(attrs ? "%ls<%x>" : "%ls", chars, attrs);
}

static attr_t pen(WINDOW *w) {
    attr_t attrs;
    short pair;

    wattr_get(w, &attrs, &pair, NULL);
    return (attrs & ~A_COLOR) | COLOR_PAIR(pair);
}

static void show(WINDOW *w) {
    int top = 0, bottom = 0;
    cchar_t cell;

    wgetscrreg(w, &top, &bottom);
    printf("  %dx%d at %d,%d cursor %d,%d region %d-%d pen %x ", getmaxy(w), getmaxx(w), getbegy(w),
           getbegx(w), getcury(w), getcurx(w), top, bottom, pen(w));
    if (wgetparent(w))
        printf("in %d,%d ", getpary(w), getparx(w));
    wgetbkgrnd(w, &cell);
    show_cell(&cell);
    /* Moving the cursor to read would change what the next call does, so a copy is read. */
    w = dupwin(w);
    for (int y = 0; y < getmaxy(w); y++) {
        putchar('|');
        for (int x = 0; x < getmaxx(w); x++) {
            mvwin_wch(w, y, x, &cell);
            show_cell(&cell);
        }
    }
    puts("|");
    delwin(w);
}

static void show_terminal(void) {
    wchar_t row[COLUMNS * CCHARW_MAX + 1];
    int y, x;

    getyx(curscr, y, x);
    for (int at = 0; at < ROWS; at++)
        mvwinnwstr(curscr, at, 0, row, COLUMNS * CCHARW_MAX), printf("|%ls", row);
    wmove(curscr, y, x);
    puts("|");
}

static WINDOW *root(WINDOW *w) { return w && wgetparent(w) ? root(wgetparent(w)) : w; }

static bool has_subwindows(WINDOW *w) {
    for (int at = 0; at < SLOTS; at++)
        if (windows[at] && wgetparent(windows[at]) == w)
            return true;
    return false;
}

static bool below_region(WINDOW *w, int y) {
    int top = 0, bottom = 0;

    wgetscrreg(w, &top, &bottom);
    return y > bottom;
}

/* Makes ncurses forget that the text has just wrapped, which would stop it from clearing the last row. */
static WINDOW *unwrapped(WINDOW *w) { return wmove(w, getcury(w), getcurx(w)), w; }

#define UNLESS(condition, difference) if (condition) return
#define CALL(call) printf("%s = %d\n", #call, (int)(call)); break
#define MAKE(call) if (*slot) return; CALL((*slot = call) != NULL)
#define ADD(row, call) \
    UNLESS(below_region(w, row), "text below the region"); if (clears) unwrapped(w); CALL(call)

static void step(void) {
    int which = below(SLOTS), other = below(SLOTS), kind = below(50);
    WINDOW *w = windows[windows[which] ? which : (which = 0)], **slot = &windows[other], *target = *slot;
    int y = near(getmaxy(w)), x = near(getmaxx(w)), rows = near(ROWS), cols = near(COLUMNS);
    int here = getcury(w), n = below(9) - 2, top = near(3), left = near(6), length = below(LONGEST + 1);
    short pair = below(2) ? 0 : below(4);
    attr_t attrs = attributes();
    chtype style = attrs | COLOR_PAIR(pair), plain = "ab. "[below(4)] | style, line = below(3) ? plain : 0;
    wchar_t first = character(), wide[LONGEST + 1] = {0};
    bool control = first < ' ' || first == 127, clears = first == '\n' || first == '\t', staged = false;
    bool near_the_end = here > 1 || y > 1 || getmaxy(w) < ROWS || getmaxx(w) < COLUMNS;
    bool doubled = first >= FIRST_DOUBLE, beyond_latin = first > 0xFF;
    chtype ch = control ? first | style : plain, chs[LONGEST + 1] = {0};
    char text[4 * LONGEST + 1];
    cchar_t cell;

    for (int at = 0; at < length; at++) {
        wide[at] = at == 0 ? first : character();
        /* Newline and tab clear, so near the last row they must not follow a wrap. */
        if (at > 0 && (wide[at] == '\n' || wide[at] == '\t') && near_the_end)
            wide[at] = '\r';
        /* Nothing goes back over a wide character, and no mark follows one. */
        if (doubled && (wide[at] == '\r' || wide[at] == '\b' || wide[at] == MARK))
            wide[at] = 'w';
        doubled |= wide[at] >= FIRST_DOUBLE;
        beyond_latin |= wide[at] > 0xFF;
        chs[at] = "ab. "[below(4)];
        chs[at] |= attributes();
    }
    wcstombs(text, wide, sizeof text);
    setcchar(&cell, (wchar_t[]){first, 0}, attrs, pair, NULL);

    UNLESS(doubled && (root(w) != w || has_subwindows(w) || getmaxx(w) == 1), "half of a wide character");
    UNLESS(doubled && is_scrollok(w), "a wide character that wraps on the last row");
    UNLESS(first == MARK && getcurx(w) == getmaxx(w) - 1, "a mark after the window's last cell");
    UNLESS(beyond_latin && kind >= 16 && kind <= 18, "an inserted wide character or mark");
    switch (kind) {
    case 0: case 1: case 2: case 3: case 4: case 5: CALL(wmove(w, y, x));
    case 6: case 7: ADD(here, waddch(w, ch));
    case 8: case 9: ADD(here, waddstr(w, text));
    case 10: ADD(y, mvwaddnstr(w, y, x, text, unicode ? -1 : n));
    case 11: ADD(here, waddnwstr(w, wide, n));
    case 12: ADD(y, mvwaddwstr(w, y, x, wide));
    case 13: ADD(here, wadd_wch(w, &cell));
    case 14: CALL(waddchnstr(w, chs, n));
    case 15: UNLESS(control && style, "an inserted control character's style"); ADD(here, winsch(w, ch));
    case 16: UNLESS(control && style, "an inserted control character's style"); ADD(here, wins_wch(w, &cell));
    case 17: ADD(here, winsnstr(w, text, unicode ? -1 : n));
    case 18: ADD(here, wins_nwstr(w, wide, n));
    case 19: CALL(wdelch(w));
    case 20: CALL(winsdelln(w, n - 2));
    case 21: CALL(below(2) ? werase(w) : wclear(w));
    case 22: CALL(wclrtoeol(unwrapped(w)));
    case 23: CALL(wclrtobot(w));
    case 24: UNLESS(n < 0, "a line of negative length"); CALL(whline(w, line, n));
    case 25: CALL(wvline(w, line, n));
    case 26: CALL(wborder(w, line, 0, line, 0, 0, line, 0, line));
    case 27: CALL(wattrset(w, style) == ERR);
    case 28: CALL(wattron(w, style));
    case 29: CALL(wattroff(w, style));
    case 30: UNLESS(pen(w) & A_COLOR, "the pen has one pair"); CALL(wcolor_set(w, pair, NULL));
    case 31: CALL(wchgat(w, n, attrs, pair, NULL));
    case 32: CALL(wbkgd(w, line));
    case 33: CALL((wbkgdset(w, line), OK));
    case 34: CALL(scrollok(w, n > -1));
    case 35: CALL(wscrl(w, n - 2));
    case 36: CALL(wsetscrreg(w, top, y));
    case 37: MAKE(newwin(rows, cols, top, left));
    case 38: MAKE(newpad(rows, cols));
    case 39: UNLESS(pen(w) & A_COLOR, "the pen has one pair"); MAKE(derwin(w, rows, cols, top, left));
    case 40: UNLESS(pen(w) & A_COLOR, "the pen has one pair"); MAKE(subwin(w, rows, cols, top, left));
    case 41: UNLESS(pen(w) & A_COLOR, "the pen has one pair"); MAKE(dupwin(w));
    case 42:
        UNLESS(which == 0 || (is_pad(w) && has_subwindows(w)), "deleting a pad before its subpads");
        CALL(delwin(w) == OK && !(windows[which] = NULL));
    case 43: CALL(mvwin(w, top, left));
    case 44: CALL(mvderwin(w, top, left));
    case 45:
        UNLESS(has_subwindows(w) && (rows < getmaxy(w) || cols < getmaxx(w)), "a parent that shrinks");
        /* ncurses forgets what was touched. */
        CALL(wresize(w, rows, cols) + touchwin(w));
    case 46:
        UNLESS(root(w) == root(target), "a copy onto the same cells");
        CALL(n % 2 ? overlay(w, target) : overwrite(w, target));
    case 47:
        UNLESS(root(w) == root(target), "a copy onto the same cells");
        UNLESS(y < 0 || x < 0 || top < 0 || left < 0, "a copy from outside");
        UNLESS(y + length / 3 == getmaxy(w) || x + length == getmaxx(w), "a copy from outside");
        CALL(copywin(w, target, y, x, top, left, top + length / 3, left + length, n % 2 != 0));
    case 48: staged = true; CALL(wrefresh(w));
    default: staged = true; CALL(prefresh(w, y, x, top, left, rows, cols));
    }
    printf("  window %d, other %d, y %d, x %d, rows %d, cols %d, n %d, top %d, left %d, "
           "ch %x, line %x, first %x, text",
           which, other, y, x, rows, cols, n, top, left, ch, line, first);
    for (int at = 0; at < length; at++)
        printf(" %x", wide[at]);
    putchar('\n');
    for (int at = 0; at < SLOTS; at++)
        if (windows[at])
            show(windows[at]);
    if (staged)
        show_terminal();
    /* Later calls could leave half of a wide character. */
    if (doubled && kind >= 8 && kind <= 13)
        werase(w);
}

static void run_case(int seed, FILE *nowhere) {
    newterm("xterm-256color", nowhere, nowhere);
    start_color();
    state = seed * 0x9E3779B97F4A7C15ULL;
    unicode = seed % 3 == 0;
    windows[0] = stdscr;
    printf("case %d\n", seed);
    for (int call = 0; call < CALLS; call++)
        fflush(stdout), step();
}

int main(int count, char **arguments) {
    FILE *nowhere = fopen("/dev/null", "r+");

    if (count != 3 || (!setlocale(LC_ALL, "C.UTF-8") && !setlocale(LC_ALL, "en_US.UTF-8")))
        return 2;
    setenv("LINES", "6", 1);
    setenv("COLUMNS", "12", 1);
    for (int seed = atoi(arguments[1]), end = seed + atoi(arguments[2]); seed < end; seed++) {
        int status;
        /* Each case has a process, so that a crash spoils no other. */
        if (fork() == 0)
            run_case(seed, nowhere), exit(0);
        if (wait(&status) < 0 || status != 0)
            printf("\ncrashed\n"), fflush(stdout);
    }
    return 0;
}
