/* term.h for keyproof-curses: the terminfo database. It needs neither curses.h nor a screen. */

#ifndef KEYPROOF_TERM_H
#define KEYPROOF_TERM_H

#include <termios.h>

#include "term_variables.h"

#ifdef __cplusplus
extern "C" {
#endif

#undef NCURSES_VERSION
#define NCURSES_VERSION "6.4"
#define NCURSES_CONST const
#define NCURSES_SBOOL char
#define NCURSES_XNAMES 1

/* How many standard capabilities there are. A terminal's extended ones follow them in its arrays. */
#define BOOLCOUNT 44
#define NUMCOUNT 39
#define STRCOUNT 414

/* An absent number is -1 and an absent string NULL. A number above 32767 is whole only from tigetnum. */
typedef struct termtype {
    char *term_names;
    char *str_table; /* always NULL */
    char *Booleans;
    short *Numbers;
    char **Strings;
    char *ext_str_table; /* always NULL */
    char **ext_Names;
    unsigned short num_Booleans, num_Numbers, num_Strings;
    unsigned short ext_Booleans, ext_Numbers, ext_Strings;
} TERMTYPE;

typedef struct term {
    TERMTYPE type;
} TERMINAL;

extern TERMINAL *cur_term;
extern char ttytype[];

/* The terminfo names, termcap codes and long names of the standard capabilities. Each array ends with NULL. */
extern const char *const boolnames[], *const boolcodes[], *const boolfnames[];
extern const char *const numnames[], *const numcodes[], *const numfnames[];
extern const char *const strnames[], *const strcodes[], *const strfnames[];

/* *found becomes 1 if the entry is found. If found is NULL, a failure ends the program with a message. */
int setupterm(const char *type, int descriptor, int *found);
int restartterm(const char *type, int descriptor, int *found);
TERMINAL *set_curterm(TERMINAL *terminal);
int del_curterm(TERMINAL *terminal);
void exit_terminfo(int status);

/* For a name that is not of its type, these give -1, -2 and (char *)-1. */
int tigetflag(const char *name);
int tigetnum(const char *name);
char *tigetstr(const char *name);

/* tparm takes numbers as long, and tiparm as int. The result lasts until the next call. */
char *tparm(const char *capability, ...);
char *tiparm(const char *capability, ...);
int tputs(const char *capability, int rows, int (*put)(int));
int putp(const char *capability);

/* As in termcap.h, whose variables a program that includes only this file may declare as it likes. */
int tgetent(char *buffer, const char *type);
int tgetflag(const char *code);
int tgetnum(const char *code);
char *tgetstr(const char *code, char **area);
char *tgoto(const char *capability, int x, int y);

#ifdef __cplusplus
}
#endif

#endif
