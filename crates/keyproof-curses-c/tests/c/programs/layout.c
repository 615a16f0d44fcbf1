/* Prints where the fields of curses' structures are. The test appends a line for each constant. */

#include <curses.h>
#include <locale.h>
#include <stddef.h>

#define SHOW(value) printf("%s %lld\n", #value, (long long)(value));
#define FIELD(name) SHOW(offsetof(WINDOW, name)) SHOW(sizeof stdscr->name)

int main(void) {
    FIELD(_cury) FIELD(_curx) FIELD(_maxy) FIELD(_maxx) FIELD(_begy) FIELD(_begx) FIELD(_flags) FIELD(_attrs)
    FIELD(_bkgd) FIELD(_notimeout) FIELD(_clear) FIELD(_leaveok) FIELD(_scroll) FIELD(_idlok) FIELD(_idcok)
    FIELD(_immed) FIELD(_sync) FIELD(_use_keypad) FIELD(_delay) FIELD(_regtop) FIELD(_regbottom) FIELD(_parx)
    FIELD(_pary) FIELD(_parent) FIELD(_bkgrnd) FIELD(_color)
    SHOW(sizeof(WINDOW)) SHOW(sizeof(chtype)) SHOW(sizeof(cchar_t)) SHOW(offsetof(cchar_t, ext_color))
    SHOW(sizeof(MEVENT)) SHOW(offsetof(MEVENT, bstate))
    SHOW(KEY_F(12)) SHOW(COLOR_PAIR(3)) SHOW(PAIR_NUMBER(0x220361)) SHOW(OK) SHOW(ERR)
    setlocale(LC_ALL, "C.UTF-8");
    newterm("xterm-256color", fopen("/dev/null", "w"), stdin);
    /* CONSTANTS */
    return 0;
}
