/*
 * Prints what the library makes of each terminal type named in the arguments: its capabilities through
 * term.h and termcap.h, their expansions, and its colours and keys on a screen.
 */

#include <curses.h>
#include <stdlib.h>
#include <string.h>
#include <term.h>
#include <termcap.h>

static const int ARGUMENTS[][9] = {
    {0, 0, 0, 0, 0, 0, 0, 0, 0},          {1, 1, 1, 1, 1, 1, 1, 1, 1},   {1, 0, 1, 0, 1, 0, 1, 0, 1},
    {3, 1000, 0, 20, 5, 6, 7, 8, 9},      {9, 79, 500, 7, 0, 1, 0, 1, 0}, {23, 4, 12, 999, 1, 0, 0, 1, 1},
    {200, 131, 255, 64, 33, 2, 90, 0, 4}, {0x123456, 300, 1, 2, 3, 4, 5, 6, 7},
};

static const char *type;

static void show(const char *what, const char *name, const char *text) {
    if (text == NULL)
        return;
    printf("%s %s %s ", type, what, name);
    for (; *text != '\0'; text++)
        if (*text > ' ' && *text < 0x7F)
            putchar(*text);
        else
            printf("\\%03o", (unsigned char)*text);
    putchar('\n');
}

/* Whether a parameter is followed by %l, or by a conversion that ends in s. */
static bool is_text(const char *text, int parameter) {
    const char push[] = {'%', 'p', (char)('1' + parameter), '\0'};

    while ((text = strstr(text, push)) != NULL) {
        if ((text = strchr(text + 1, '%')) == NULL)
            break;
        const char *letter = text + 1 + strspn(text + 1, ":-.0123456789");
        if (*letter == 's' || *letter == 'l')
            return true;
    }
    return false;
}

static void expand(const char *name, const char *text) {
    for (size_t set = 0; set < sizeof ARGUMENTS / sizeof *ARGUMENTS; set++) {
        const int *n = ARGUMENTS[set];
        long mixed[3];

        for (int index = 0; index < 3; index++)
            mixed[index] = is_text(text, index) ? (long)"some text" : n[index];
        if (is_text(text, 0) || is_text(text, 1) || is_text(text, 2))
            show("tparm", name, tparm(text, mixed[0], mixed[1], mixed[2], 0L));
        else
            show("tiparm", name, tiparm(text, n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7], n[8]));
    }
}

static const char *string_name(const TERMTYPE *entry, int index) {
    int others = entry->ext_Booleans + entry->ext_Numbers;
    return index < STRCOUNT ? strnames[index] : entry->ext_Names[others + index - STRCOUNT];
}

static int sent;

static int count(int byte) {
    sent++;
    return byte;
}

static void through_terminfo(void) {
    const TERMTYPE *entry = &cur_term->type;

    show("names", termname(), entry->term_names);
    show("longname", "", longname());
    printf("%s can %d %d\n", type, has_ic(), has_il());
    for (int index = 0; index < entry->num_Booleans; index++) {
        const char *name = index < BOOLCOUNT ? boolnames[index] : entry->ext_Names[index - BOOLCOUNT];
        if (entry->Booleans[index] || tigetflag(name))
            printf("%s flag %s %d %d\n", type, name, entry->Booleans[index], tigetflag(name));
    }
    for (int index = 0; index < entry->num_Numbers; index++) {
        const char *name = index < NUMCOUNT ? numnames[index] : entry->ext_Names[entry->ext_Booleans + index - NUMCOUNT];
        if (entry->Numbers[index] >= 0)
            printf("%s number %s %d %d\n", type, name, entry->Numbers[index], tigetnum(name));
    }
    for (int index = 0; index < entry->num_Strings; index++) {
        const char *name = string_name(entry, index), *text = entry->Strings[index];
        if (text == NULL)
            continue;
        show("string", name, tigetstr(name));
        /* In these a % is no parameter: they are what the terminal sends, or are sent as they are. */
        if (strchr(text, '%') && name[0] != 'k' && strcmp(name, "acsc") && strcmp(name, "u8"))
            expand(name, text);
        /* ncurses misses a delay that follows a dollar sign. */
        if (strstr(text, "$<") && !strstr(text, "$$<")) {
            sent = 0;
            ospeed = B9600;
            if (!no_pad_char)
                tputs(text, 3, count);
            printf("%s tputs %s %d\n", type, name, sent);
        }
    }
}

static void through_termcap(void) {
    static const char *const codes[] = {"cm", "ce", "le", "bc", "ku", "ML", "so", "AF", "E3", "rs", "i2", "colors", "x"};
    char buffer[4096], *area = buffer;

    printf("%s tgetent %d\n", type, tgetent(NULL, type));
    printf("%s termcap %d %d %d %d\n", type, tgetflag("am"), tgetflag("bs"), tgetnum("co"), tgetnum("Co"));
    for (size_t index = 0; index < sizeof codes / sizeof *codes; index++)
        show("tgetstr", codes[index], tgetstr(codes[index], &area));
    show("variable", "UP", UP);
    show("variable", "BC", BC);
    if (tgetstr("cm", NULL) != NULL)
        show("tgoto", "cm", tgoto(tgetstr("cm", NULL), 17, 5));
}

static void on_a_screen(FILE *nowhere) {
    SCREEN *screen = newterm(type, nowhere, nowhere);
    const TERMTYPE *entry = &cur_term->type;

    start_color();
    if (has_colors())
        printf("%s colors %d %d\n", type, COLORS, COLOR_PAIRS);
    /* With xmc, each library decides for itself which attributes are worth a cell. */
    if (magic_cookie_glitch < 0)
        printf("%s attributes %x\n", type, (unsigned)(termattrs() & ~A_COLOR));
    keypad(stdscr, TRUE);
    for (int index = 0; index < entry->num_Strings; index++) {
        const char *name = string_name(entry, index), *text = entry->Strings[index];
        /* The key_defined of ncurses finds no sequence that holds a NUL, which is stored as 0200. */
        if (name[0] == 'k' && text != NULL && !strchr(text, 0200) && key_defined(text) > 0)
            printf("%s key %s %d %s\n", type, name, key_defined(text), keyname(key_defined(text)));
    }
    printf("%s mouse %x\n", type, (unsigned)mousemask(ALL_MOUSE_EVENTS, NULL));
    endwin();
    delscreen(screen);
}

int main(int argc, char **argv) {
    FILE *nowhere = fopen("/dev/null", "r+");

    setenv("NCURSES_NO_PADDING", "1", 1);
    for (int index = 1; index < argc; index++) {
        int found, status;
        bool addresses_cursor;

        type = argv[index];
        status = setupterm(type, fileno(nowhere), &found);
        printf("%s setupterm %d %d\n", type, status, found);
        if (status != OK)
            continue;
        through_terminfo();
        addresses_cursor = cursor_address != NULL;
        del_curterm(cur_term);
        through_termcap();
        if (addresses_cursor)
            on_a_screen(nowhere);
    }
    return 0;
}
