/* printw, scanw and tparm. variadic.rs exports each function under its name without the prefix. */

#include <stdlib.h>

#include "curses.h"

#define INTERNAL __attribute__((visibility("hidden")))

enum { SHORT_TEXT = 512, LONGEST_LINE = 2047 };

INTERNAL int keyproof_vw_printw(WINDOW *win, const char *format, va_list arguments) {
    char small[SHORT_TEXT];
    char *text = small;
    va_list again;
    int length, status;

    if (win == NULL || format == NULL)
        return ERR;
    va_copy(again, arguments);
    length = vsnprintf(small, sizeof small, format, arguments);
    if (length >= SHORT_TEXT && (text = malloc((size_t)length + 1)) != NULL)
        vsnprintf(text, (size_t)length + 1, format, again);
    va_end(again);
    status = length < 0 ? ERR : waddnstr(win, text, length);
    if (text != small)
        free(text);
    return status;
}

INTERNAL int keyproof_vw_scanw(WINDOW *win, const char *format, va_list arguments) {
    char line[LONGEST_LINE + 1];

    if (format == NULL || wgetnstr(win, line, LONGEST_LINE) != OK)
        return ERR;
    return vsscanf(line, format, arguments);
}

#define FORWARD(target, win)                     \
    {                                            \
        va_list arguments;                       \
        int status;                              \
        va_start(arguments, format);             \
        status = target(win, format, arguments); \
        va_end(arguments);                       \
        return status;                           \
    }

/* A failed move gives a null window, which every target refuses. */
#define MOVED(win) (wmove(win, y, x) == OK ? (win) : NULL)

#define FORMS(name)                                                                     \
    INTERNAL int keyproof_##name(const char *format, ...)                               \
        FORWARD(keyproof_vw_##name, stdscr)                                             \
    INTERNAL int keyproof_w##name(WINDOW *win, const char *format, ...)                 \
        FORWARD(keyproof_vw_##name, win)                                                \
    INTERNAL int keyproof_mv##name(int y, int x, const char *format, ...)               \
        FORWARD(keyproof_vw_##name, MOVED(stdscr))                                      \
    INTERNAL int keyproof_mvw##name(WINDOW *win, int y, int x, const char *format, ...) \
        FORWARD(keyproof_vw_##name, MOVED(win))

FORMS(printw)
FORMS(scanw)

/* In tinfo/terminfo.rs. It knows which arguments the capability takes, and calls back for each. */
char *_keyproof_expand(const char *capability, int (*number)(va_list *), const char *(*text)(va_list *),
    va_list *arguments);

static const char *next_text(va_list *arguments) {
    return va_arg(*arguments, const char *);
}

#define EXPANDER(name, type)                                                       \
    static int next_##type(va_list *arguments) {                                   \
        return (int)va_arg(*arguments, type);                                      \
    }                                                                              \
    INTERNAL char *keyproof_##name(const char *capability, ...) {                  \
        va_list arguments;                                                         \
        char *result;                                                              \
        va_start(arguments, capability);                                           \
        result = _keyproof_expand(capability, next_##type, next_text, &arguments); \
        va_end(arguments);                                                         \
        return result;                                                             \
    }

EXPANDER(tparm, long)
EXPANDER(tiparm, int)
