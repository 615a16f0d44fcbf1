/* termcap.h for keyproof-curses: the older interface to the terminfo database. */

#ifndef KEYPROOF_TERMCAP_H
#define KEYPROOF_TERMCAP_H

#ifdef __cplusplus
extern "C" {
#endif

#undef NCURSES_VERSION
#define NCURSES_VERSION "6.4"

extern char PC;
extern char *UP, *BC;
extern short ospeed;

/* Returns 1 if the entry is found. The buffer is not used. */
int tgetent(char *buffer, const char *type);
int tgetflag(const char *code);
int tgetnum(const char *code);
/* Unless area is NULL, the string is also copied to *area, which is moved past it. */
char *tgetstr(const char *code, char **area);
char *tgoto(const char *capability, int x, int y);
int tputs(const char *capability, int rows, int (*put)(int));

#ifdef __cplusplus
}
#endif

#endif
