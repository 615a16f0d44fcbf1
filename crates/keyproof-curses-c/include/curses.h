/*
 * curses.h for keyproof-curses. Link with `pkg-config --libs keyproof-curses`.
 *
 * Call setlocale(LC_ALL, "") before initscr to use UTF-8, and call the library from one thread at a time.
 * A null window or buffer gives ERR. Each mv function moves first, and gives ERR if that fails.
 * Constants and structures have the values and layout of ncursesw 6.
 */

#ifndef KEYPROOF_CURSES_H
#define KEYPROOF_CURSES_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <wchar.h>

#ifdef __cplusplus
extern "C" {
#endif

#define KEYPROOF_CURSES 1

/* The ncurses whose interface this is, and the names by which sources test for its features. */
#define NCURSES_VERSION "6.4"
#define NCURSES_VERSION_MAJOR 6
#define NCURSES_VERSION_MINOR 4
#define NCURSES_VERSION_PATCH 20221231
#define NCURSES_MOUSE_VERSION 2
#define NCURSES_EXT_COLORS NCURSES_VERSION_PATCH
#define NCURSES_EXT_FUNCS NCURSES_VERSION_PATCH
#define NCURSES_SP_FUNCS NCURSES_VERSION_PATCH
#define NCURSES_OPAQUE 0
#define NCURSES_REENTRANT 0
#define NCURSES_TPARM_VARARGS 1
#undef NCURSES_WIDECHAR
#define NCURSES_WIDECHAR 1
#define _XOPEN_CURSES 1
#define CURSES 1
#define CURSES_H 1

/* Other headers of ncurses declare their functions with these. */
#define NCURSES_API
#define NCURSES_IMPEXP
#define NCURSES_EXPORT_GENERAL_IMPORT
#define NCURSES_EXPORT(type) type
#define NCURSES_EXPORT_VAR(type) type

#define NCURSES_ATTR_T int
#define NCURSES_BOOL bool
#define NCURSES_CH_T cchar_t
#define NCURSES_COLOR_T short
#define NCURSES_CONST const
#define NCURSES_PAIRS_T short
#define NCURSES_SIZE_T short
#define NCURSES_SP_NAME(name) name##_sp
#define NCURSES_ATTR_SHIFT 8
#define NCURSES_BITS(mask, shift) ((chtype)(mask) << ((shift) + NCURSES_ATTR_SHIFT))

#ifdef __GNUC__
#define KEYPROOF_FORMAT(kind, at, first) __attribute__((__format__(kind, at, first)))
#else
#define KEYPROOF_FORMAT(kind, at, first)
#endif

#undef TRUE
#undef FALSE
#undef OK
#undef ERR
#define TRUE 1
#define FALSE 0
#define OK (0)
#define ERR (-1)

/* Types */

typedef unsigned chtype;
typedef chtype attr_t;

#define CCHARW_MAX 5
typedef struct {
    attr_t attr;
    wchar_t chars[CCHARW_MAX];
    int ext_color;
} cchar_t;

typedef struct screen SCREEN;
typedef struct _win_st WINDOW;

typedef int (*NCURSES_OUTC)(int);
typedef int (*NCURSES_WINDOW_CB)(WINDOW *, void *);
typedef int (*NCURSES_SCREEN_CB)(SCREEN *, void *);

/* The start of a window. Use the functions: these fields are here for programs that read them directly. */
struct _win_st {
    short _cury, _curx;
    short _maxy, _maxx; /* the last row and column */
    short _begy, _begx;
    short _flags;
    attr_t _attrs;
    chtype _bkgd;
    bool _notimeout, _clear, _leaveok, _scroll, _idlok, _idcok, _immed, _sync, _use_keypad;
    int _delay;
    void *_unused_pointer;
    short _regtop, _regbottom;
    int _parx, _pary;
    WINDOW *_parent;
    short _unused[7];
    cchar_t _bkgrnd;
    int _color;
};

/* Bits of _flags */
#define _SUBWIN 0x01
#define _ISPAD 0x10

extern WINDOW *stdscr, *curscr, *newscr;
extern int LINES, COLS, COLORS, COLOR_PAIRS, ESCDELAY, TABSIZE;
extern char ttytype[];

/* Attributes and colours */

#define A_NORMAL 0U
#define A_CHARTEXT 0x000000FFU
#define A_COLOR 0x0000FF00U
#define A_ATTRIBUTES 0xFFFFFF00U
#define A_STANDOUT (1U << 16)
#define A_UNDERLINE (1U << 17)
#define A_REVERSE (1U << 18)
#define A_BLINK (1U << 19)
#define A_DIM (1U << 20)
#define A_BOLD (1U << 21)
#define A_ALTCHARSET (1U << 22)
#define A_INVIS (1U << 23)
#define A_PROTECT (1U << 24)
#define A_HORIZONTAL (1U << 25)
#define A_LEFT (1U << 26)
#define A_LOW (1U << 27)
#define A_RIGHT (1U << 28)
#define A_TOP (1U << 29)
#define A_VERTICAL (1U << 30)
#define A_ITALIC (1U << 31)

#define WA_NORMAL A_NORMAL
#define WA_ATTRIBUTES A_ATTRIBUTES
#define WA_STANDOUT A_STANDOUT
#define WA_UNDERLINE A_UNDERLINE
#define WA_REVERSE A_REVERSE
#define WA_BLINK A_BLINK
#define WA_DIM A_DIM
#define WA_BOLD A_BOLD
#define WA_ALTCHARSET A_ALTCHARSET
#define WA_INVIS A_INVIS
#define WA_PROTECT A_PROTECT
#define WA_HORIZONTAL A_HORIZONTAL
#define WA_LEFT A_LEFT
#define WA_LOW A_LOW
#define WA_RIGHT A_RIGHT
#define WA_TOP A_TOP
#define WA_VERTICAL A_VERTICAL
#define WA_ITALIC A_ITALIC

int COLOR_PAIR(int pair);
int PAIR_NUMBER(int attrs);
#define COLOR_PAIR(pair) (((chtype)(pair) << 8) & A_COLOR)
#define PAIR_NUMBER(attrs) ((int)(((chtype)(attrs) & A_COLOR) >> 8))

#define COLOR_BLACK 0
#define COLOR_RED 1
#define COLOR_GREEN 2
#define COLOR_YELLOW 3
#define COLOR_BLUE 4
#define COLOR_MAGENTA 5
#define COLOR_CYAN 6
#define COLOR_WHITE 7

/* Line drawing. The tables are filled by initscr. */

extern chtype acs_map[];
extern cchar_t *_nc_wacs;

#define NCURSES_ACS(letter) (acs_map[(unsigned char)(letter)])
#define NCURSES_WACS(letter) (&_nc_wacs[(unsigned char)(letter)])

#define ACS_ULCORNER (acs_map['l'])
#define ACS_LLCORNER (acs_map['m'])
#define ACS_URCORNER (acs_map['k'])
#define ACS_LRCORNER (acs_map['j'])
#define ACS_LTEE (acs_map['t'])
#define ACS_RTEE (acs_map['u'])
#define ACS_BTEE (acs_map['v'])
#define ACS_TTEE (acs_map['w'])
#define ACS_HLINE (acs_map['q'])
#define ACS_VLINE (acs_map['x'])
#define ACS_PLUS (acs_map['n'])
#define ACS_S1 (acs_map['o'])
#define ACS_S3 (acs_map['p'])
#define ACS_S7 (acs_map['r'])
#define ACS_S9 (acs_map['s'])
#define ACS_DIAMOND (acs_map['`'])
#define ACS_CKBOARD (acs_map['a'])
#define ACS_DEGREE (acs_map['f'])
#define ACS_PLMINUS (acs_map['g'])
#define ACS_BULLET (acs_map['~'])
#define ACS_LARROW (acs_map[','])
#define ACS_RARROW (acs_map['+'])
#define ACS_DARROW (acs_map['.'])
#define ACS_UARROW (acs_map['-'])
#define ACS_BOARD (acs_map['h'])
#define ACS_LANTERN (acs_map['i'])
#define ACS_BLOCK (acs_map['0'])
#define ACS_LEQUAL (acs_map['y'])
#define ACS_GEQUAL (acs_map['z'])
#define ACS_PI (acs_map['{'])
#define ACS_NEQUAL (acs_map['|'])
#define ACS_STERLING (acs_map['}'])

#define WACS_ULCORNER (&_nc_wacs['l'])
#define WACS_LLCORNER (&_nc_wacs['m'])
#define WACS_URCORNER (&_nc_wacs['k'])
#define WACS_LRCORNER (&_nc_wacs['j'])
#define WACS_LTEE (&_nc_wacs['t'])
#define WACS_RTEE (&_nc_wacs['u'])
#define WACS_BTEE (&_nc_wacs['v'])
#define WACS_TTEE (&_nc_wacs['w'])
#define WACS_HLINE (&_nc_wacs['q'])
#define WACS_VLINE (&_nc_wacs['x'])
#define WACS_PLUS (&_nc_wacs['n'])
#define WACS_S1 (&_nc_wacs['o'])
#define WACS_S3 (&_nc_wacs['p'])
#define WACS_S7 (&_nc_wacs['r'])
#define WACS_S9 (&_nc_wacs['s'])
#define WACS_DIAMOND (&_nc_wacs['`'])
#define WACS_CKBOARD (&_nc_wacs['a'])
#define WACS_DEGREE (&_nc_wacs['f'])
#define WACS_PLMINUS (&_nc_wacs['g'])
#define WACS_BULLET (&_nc_wacs['~'])
#define WACS_LARROW (&_nc_wacs[','])
#define WACS_RARROW (&_nc_wacs['+'])
#define WACS_DARROW (&_nc_wacs['.'])
#define WACS_UARROW (&_nc_wacs['-'])
#define WACS_BOARD (&_nc_wacs['h'])
#define WACS_LANTERN (&_nc_wacs['i'])
#define WACS_BLOCK (&_nc_wacs['0'])
#define WACS_LEQUAL (&_nc_wacs['y'])
#define WACS_GEQUAL (&_nc_wacs['z'])
#define WACS_PI (&_nc_wacs['{'])
#define WACS_NEQUAL (&_nc_wacs['|'])
#define WACS_STERLING (&_nc_wacs['}'])

#define WACS_T_ULCORNER (&_nc_wacs['L'])
#define WACS_T_LLCORNER (&_nc_wacs['M'])
#define WACS_T_URCORNER (&_nc_wacs['K'])
#define WACS_T_LRCORNER (&_nc_wacs['J'])
#define WACS_T_LTEE (&_nc_wacs['T'])
#define WACS_T_RTEE (&_nc_wacs['U'])
#define WACS_T_BTEE (&_nc_wacs['V'])
#define WACS_T_TTEE (&_nc_wacs['W'])
#define WACS_T_HLINE (&_nc_wacs['Q'])
#define WACS_T_VLINE (&_nc_wacs['X'])
#define WACS_T_PLUS (&_nc_wacs['N'])

#define WACS_D_ULCORNER (&_nc_wacs['C'])
#define WACS_D_LLCORNER (&_nc_wacs['D'])
#define WACS_D_URCORNER (&_nc_wacs['B'])
#define WACS_D_LRCORNER (&_nc_wacs['A'])
#define WACS_D_LTEE (&_nc_wacs['F'])
#define WACS_D_RTEE (&_nc_wacs['G'])
#define WACS_D_BTEE (&_nc_wacs['H'])
#define WACS_D_TTEE (&_nc_wacs['I'])
#define WACS_D_HLINE (&_nc_wacs['R'])
#define WACS_D_VLINE (&_nc_wacs['Y'])
#define WACS_D_PLUS (&_nc_wacs['E'])

/* The same lines by their top, right, bottom and left arms: blank, single, thick or double. */
#define ACS_BSSB ACS_ULCORNER
#define ACS_SSBB ACS_LLCORNER
#define ACS_BBSS ACS_URCORNER
#define ACS_SBBS ACS_LRCORNER
#define ACS_SBSS ACS_RTEE
#define ACS_SSSB ACS_LTEE
#define ACS_SSBS ACS_BTEE
#define ACS_BSSS ACS_TTEE
#define ACS_BSBS ACS_HLINE
#define ACS_SBSB ACS_VLINE
#define ACS_SSSS ACS_PLUS
#define WACS_BSSB WACS_ULCORNER
#define WACS_SSBB WACS_LLCORNER
#define WACS_BBSS WACS_URCORNER
#define WACS_SBBS WACS_LRCORNER
#define WACS_SBSS WACS_RTEE
#define WACS_SSSB WACS_LTEE
#define WACS_SSBS WACS_BTEE
#define WACS_BSSS WACS_TTEE
#define WACS_BSBS WACS_HLINE
#define WACS_SBSB WACS_VLINE
#define WACS_SSSS WACS_PLUS
#define WACS_BTTB WACS_T_ULCORNER
#define WACS_TTBB WACS_T_LLCORNER
#define WACS_BBTT WACS_T_URCORNER
#define WACS_TBBT WACS_T_LRCORNER
#define WACS_TBTT WACS_T_RTEE
#define WACS_TTTB WACS_T_LTEE
#define WACS_TTBT WACS_T_BTEE
#define WACS_BTTT WACS_T_TTEE
#define WACS_BTBT WACS_T_HLINE
#define WACS_TBTB WACS_T_VLINE
#define WACS_TTTT WACS_T_PLUS
#define WACS_BDDB WACS_D_ULCORNER
#define WACS_DDBB WACS_D_LLCORNER
#define WACS_BBDD WACS_D_URCORNER
#define WACS_DBBD WACS_D_LRCORNER
#define WACS_DBDD WACS_D_RTEE
#define WACS_DDDB WACS_D_LTEE
#define WACS_DDBD WACS_D_BTEE
#define WACS_BDDD WACS_D_TTEE
#define WACS_BDBD WACS_D_HLINE
#define WACS_DBDB WACS_D_VLINE
#define WACS_DDDD WACS_D_PLUS

/* Keys */

#define KEY_CODE_YES 256
#define KEY_MIN 257
#define KEY_MAX 511
#define KEY_F0 264
#define KEY_F(n) (KEY_F0 + (n))
#define KEY_BREAK 257
#define KEY_DOWN 258
#define KEY_UP 259
#define KEY_LEFT 260
#define KEY_RIGHT 261
#define KEY_HOME 262
#define KEY_BACKSPACE 263
#define KEY_DL 328
#define KEY_IL 329
#define KEY_DC 330
#define KEY_IC 331
#define KEY_EIC 332
#define KEY_CLEAR 333
#define KEY_EOS 334
#define KEY_EOL 335
#define KEY_SF 336
#define KEY_SR 337
#define KEY_NPAGE 338
#define KEY_PPAGE 339
#define KEY_STAB 340
#define KEY_CTAB 341
#define KEY_CATAB 342
#define KEY_ENTER 343
#define KEY_SRESET 344
#define KEY_RESET 345
#define KEY_PRINT 346
#define KEY_LL 347
#define KEY_A1 348
#define KEY_A3 349
#define KEY_B2 350
#define KEY_C1 351
#define KEY_C3 352
#define KEY_BTAB 353
#define KEY_BEG 354
#define KEY_CANCEL 355
#define KEY_CLOSE 356
#define KEY_COMMAND 357
#define KEY_COPY 358
#define KEY_CREATE 359
#define KEY_END 360
#define KEY_EXIT 361
#define KEY_FIND 362
#define KEY_HELP 363
#define KEY_MARK 364
#define KEY_MESSAGE 365
#define KEY_MOVE 366
#define KEY_NEXT 367
#define KEY_OPEN 368
#define KEY_OPTIONS 369
#define KEY_PREVIOUS 370
#define KEY_REDO 371
#define KEY_REFERENCE 372
#define KEY_REFRESH 373
#define KEY_REPLACE 374
#define KEY_RESTART 375
#define KEY_RESUME 376
#define KEY_SAVE 377
#define KEY_SBEG 378
#define KEY_SCANCEL 379
#define KEY_SCOMMAND 380
#define KEY_SCOPY 381
#define KEY_SCREATE 382
#define KEY_SDC 383
#define KEY_SDL 384
#define KEY_SELECT 385
#define KEY_SEND 386
#define KEY_SEOL 387
#define KEY_SEXIT 388
#define KEY_SFIND 389
#define KEY_SHELP 390
#define KEY_SHOME 391
#define KEY_SIC 392
#define KEY_SLEFT 393
#define KEY_SMESSAGE 394
#define KEY_SMOVE 395
#define KEY_SNEXT 396
#define KEY_SOPTIONS 397
#define KEY_SPREVIOUS 398
#define KEY_SPRINT 399
#define KEY_SREDO 400
#define KEY_SREPLACE 401
#define KEY_SRIGHT 402
#define KEY_SRSUME 403
#define KEY_SSAVE 404
#define KEY_SSUSPEND 405
#define KEY_SUNDO 406
#define KEY_SUSPEND 407
#define KEY_UNDO 408
#define KEY_MOUSE 409
#define KEY_RESIZE 410

/* Starting and ending. initscr exits with a message if it fails; newterm returns NULL. */

WINDOW *initscr(void);
SCREEN *newterm(const char *type, FILE *output, FILE *input);
SCREEN *set_term(SCREEN *screen);
void delscreen(SCREEN *screen);
int endwin(void);
bool isendwin(void);
int resizeterm(int rows, int cols);
int resize_term(int rows, int cols); /* queues no KEY_RESIZE */
bool is_term_resized(int rows, int cols);
const char *curses_version(void);
int beep(void);
int flash(void);
int curs_set(int visibility);
int napms(int milliseconds);
int delay_output(int milliseconds);
int use_screen(SCREEN *screen, NCURSES_SCREEN_CB call, void *data);
int use_window(WINDOW *win, NCURSES_WINDOW_CB call, void *data);
void exit_curses(int status);

/* These take effect when a screen is next opened. */

int ripoffline(int line, int (*init)(WINDOW *win, int cols));
void filter(void);
void nofilter(void);
void use_env(bool on);
void use_tioctl(bool on);
int use_extended_names(bool on);

/* The terminal's capabilities. term.h has the rest. */

char *termname(void);
char *longname(void);
int baudrate(void);
bool has_ic(void);
bool has_il(void);
chtype termattrs(void);
attr_t term_attrs(void);
int tigetflag(const char *name);
int tigetnum(const char *name);
char *tigetstr(const char *name);
char *tparm(const char *capability, ...);
char *tiparm(const char *capability, ...);
int putp(const char *capability);
int vidattr(chtype attrs);
int vidputs(chtype attrs, NCURSES_OUTC put);
int vid_attr(attr_t attrs, short pair, void *options);
int vid_puts(attr_t attrs, short pair, void *options, NCURSES_OUTC put);
int mvcur(int from_y, int from_x, int y, int x);
int mcprint(char *data, int length);

/*
 * Reading a line. At most n elements and a terminator are stored; with no n, or a negative one, n is 2047.
 * getstr returns KEY_RESIZE if the terminal is resized. When get_wstr fails with nothing typed, it stores
 * WEOF if n allows.
 */

int getstr(char *str);
int wgetstr(WINDOW *win, char *str);
int mvgetstr(int y, int x, char *str);
int mvwgetstr(WINDOW *win, int y, int x, char *str);
int getnstr(char *str, int n);
int wgetnstr(WINDOW *win, char *str, int n);
int mvgetnstr(int y, int x, char *str, int n);
int mvwgetnstr(WINDOW *win, int y, int x, char *str, int n);
int get_wstr(wint_t *wstr);
int wget_wstr(WINDOW *win, wint_t *wstr);
int mvget_wstr(int y, int x, wint_t *wstr);
int mvwget_wstr(WINDOW *win, int y, int x, wint_t *wstr);
int getn_wstr(wint_t *wstr, int n);
int wgetn_wstr(WINDOW *win, wint_t *wstr, int n);
int mvgetn_wstr(int y, int x, wint_t *wstr, int n);
int mvwgetn_wstr(WINDOW *win, int y, int x, wint_t *wstr, int n);

/* What function keys do while a line is read on the current screen. */
#define KEYPROOF_DIALECT_NCURSES 0 /* KEY_LEFT and KEY_BACKSPACE erase one character; the default */
#define KEYPROOF_DIALECT_MANPAGE 1 /* they kill the line */
#define KEYPROOF_DIALECT_SVR3 2    /* every key appends its low eight bits */
int keyproof_set_dialect(int dialect);

/*
 * Reading a row back. At most n elements and a terminator are stored, and their number is returned. With no
 * n, or a negative one, n is the number of columns from the cursor to the right margin.
 */

int instr(char *str);
int winstr(WINDOW *win, char *str);
int mvinstr(int y, int x, char *str);
int mvwinstr(WINDOW *win, int y, int x, char *str);
int innstr(char *str, int n);
int winnstr(WINDOW *win, char *str, int n);
int mvinnstr(int y, int x, char *str, int n);
int mvwinnstr(WINDOW *win, int y, int x, char *str, int n);
int inchstr(chtype *chstr);
int winchstr(WINDOW *win, chtype *chstr);
int mvinchstr(int y, int x, chtype *chstr);
int mvwinchstr(WINDOW *win, int y, int x, chtype *chstr);
int inchnstr(chtype *chstr, int n);
int winchnstr(WINDOW *win, chtype *chstr, int n);
int mvinchnstr(int y, int x, chtype *chstr, int n);
int mvwinchnstr(WINDOW *win, int y, int x, chtype *chstr, int n);

/* inwstr returns OK, and may store CCHARW_MAX elements for each column. */
int inwstr(wchar_t *wstr);
int winwstr(WINDOW *win, wchar_t *wstr);
int mvinwstr(int y, int x, wchar_t *wstr);
int mvwinwstr(WINDOW *win, int y, int x, wchar_t *wstr);
int innwstr(wchar_t *wstr, int n);
int winnwstr(WINDOW *win, wchar_t *wstr, int n);
int mvinnwstr(int y, int x, wchar_t *wstr, int n);
int mvwinnwstr(WINDOW *win, int y, int x, wchar_t *wstr, int n);

/* These return OK. The terminator is stored only if it fits within n. */
int in_wchstr(cchar_t *wchstr);
int win_wchstr(WINDOW *win, cchar_t *wchstr);
int mvin_wchstr(int y, int x, cchar_t *wchstr);
int mvwin_wchstr(WINDOW *win, int y, int x, cchar_t *wchstr);
int in_wchnstr(cchar_t *wchstr, int n);
int win_wchnstr(WINDOW *win, cchar_t *wchstr, int n);
int mvin_wchnstr(int y, int x, cchar_t *wchstr, int n);
int mvwin_wchnstr(WINDOW *win, int y, int x, cchar_t *wchstr, int n);

chtype inch(void);
chtype winch(WINDOW *win);
chtype mvinch(int y, int x);
chtype mvwinch(WINDOW *win, int y, int x);
int in_wch(cchar_t *wch);
int win_wch(WINDOW *win, cchar_t *wch);
int mvin_wch(int y, int x, cchar_t *wch);
int mvwin_wch(WINDOW *win, int y, int x, cchar_t *wch);

/* Reading keys */

int getch(void);
int wgetch(WINDOW *win);
int mvgetch(int y, int x);
int mvwgetch(WINDOW *win, int y, int x);
int get_wch(wint_t *wch);
int wget_wch(WINDOW *win, wint_t *wch);
int mvget_wch(int y, int x, wint_t *wch);
int mvwget_wch(WINDOW *win, int y, int x, wint_t *wch);
int ungetch(int ch);
int unget_wch(wchar_t wch);
int flushinp(void);
int has_key(int key);
int define_key(const char *sequence, int key);
int key_defined(const char *sequence);
char *keybound(int key, int index); /* the caller frees the result */
int keyok(int key, bool on);
const char *keyname(int key);
const char *key_name(wchar_t wch);
const char *unctrl(chtype ch);
wchar_t *wunctrl(cchar_t *wch);
int use_legacy_coding(int level);
char erasechar(void);
char killchar(void);
int erasewchar(wchar_t *wch);
int killwchar(wchar_t *wch);

/* Input modes */

int cbreak(void);
int nocbreak(void);
int raw(void);
int noraw(void);
int echo(void);
int noecho(void);
int nl(void);
int nonl(void);
int def_prog_mode(void);
int reset_prog_mode(void);
int def_shell_mode(void);
int reset_shell_mode(void);
int savetty(void);
int resetty(void);
int get_escdelay(void);
int set_escdelay(int milliseconds);
int halfdelay(int tenths);
int keypad(WINDOW *win, bool on);
int meta(WINDOW *win, bool on);
int nodelay(WINDOW *win, bool on);
int notimeout(WINDOW *win, bool on);
void timeout(int milliseconds);
void wtimeout(WINDOW *win, int milliseconds);
int wgetdelay(const WINDOW *win);

#define crmode() cbreak()
#define nocrmode() nocbreak()
#define saveterm() def_prog_mode()
#define fixterm() reset_prog_mode()
#define resetterm() reset_shell_mode()

/* Accepted, and without effect */

int idlok(WINDOW *win, bool on);
void idcok(WINDOW *win, bool on);
int intrflush(WINDOW *win, bool on);
int typeahead(int descriptor);
void qiflush(void);
void noqiflush(void);
unsigned curses_trace(unsigned mask);

/* The mouse. With keypad on, KEY_MOUSE says that getmouse has an event. It gives the newest first. */

typedef unsigned mmask_t;
typedef struct {
    short id;
    int x, y, z;
    mmask_t bstate;
} MEVENT;

#define BUTTON1_RELEASED (1U << 0)
#define BUTTON1_PRESSED (1U << 1)
#define BUTTON1_CLICKED (1U << 2)
#define BUTTON1_DOUBLE_CLICKED (1U << 3)
#define BUTTON1_TRIPLE_CLICKED (1U << 4)
#define BUTTON2_RELEASED (1U << 5)
#define BUTTON2_PRESSED (1U << 6)
#define BUTTON2_CLICKED (1U << 7)
#define BUTTON2_DOUBLE_CLICKED (1U << 8)
#define BUTTON2_TRIPLE_CLICKED (1U << 9)
#define BUTTON3_RELEASED (1U << 10)
#define BUTTON3_PRESSED (1U << 11)
#define BUTTON3_CLICKED (1U << 12)
#define BUTTON3_DOUBLE_CLICKED (1U << 13)
#define BUTTON3_TRIPLE_CLICKED (1U << 14)
#define BUTTON4_RELEASED (1U << 15)
#define BUTTON4_PRESSED (1U << 16)
#define BUTTON4_CLICKED (1U << 17)
#define BUTTON4_DOUBLE_CLICKED (1U << 18)
#define BUTTON4_TRIPLE_CLICKED (1U << 19)
#define BUTTON5_RELEASED (1U << 20)
#define BUTTON5_PRESSED (1U << 21)
#define BUTTON5_CLICKED (1U << 22)
#define BUTTON5_DOUBLE_CLICKED (1U << 23)
#define BUTTON5_TRIPLE_CLICKED (1U << 24)
#define BUTTON_CTRL (1U << 25)
#define BUTTON_SHIFT (1U << 26)
#define BUTTON_ALT (1U << 27)
#define REPORT_MOUSE_POSITION (1U << 28)
#define ALL_MOUSE_EVENTS (REPORT_MOUSE_POSITION - 1)

#define NCURSES_MOUSE_MASK(button, actions) ((actions) << ((button) - 1) * 5)
#define NCURSES_BUTTON_RELEASED BUTTON1_RELEASED
#define NCURSES_BUTTON_PRESSED BUTTON1_PRESSED
#define NCURSES_BUTTON_CLICKED BUTTON1_CLICKED
#define NCURSES_DOUBLE_CLICKED BUTTON1_DOUBLE_CLICKED
#define NCURSES_TRIPLE_CLICKED BUTTON1_TRIPLE_CLICKED
#define BUTTON_RELEASE(state, button) ((state) & NCURSES_MOUSE_MASK(button, BUTTON1_RELEASED))
#define BUTTON_PRESS(state, button) ((state) & NCURSES_MOUSE_MASK(button, BUTTON1_PRESSED))
#define BUTTON_CLICK(state, button) ((state) & NCURSES_MOUSE_MASK(button, BUTTON1_CLICKED))
#define BUTTON_DOUBLE_CLICK(state, button) ((state) & NCURSES_MOUSE_MASK(button, BUTTON1_DOUBLE_CLICKED))
#define BUTTON_TRIPLE_CLICK(state, button) ((state) & NCURSES_MOUSE_MASK(button, BUTTON1_TRIPLE_CLICKED))

bool has_mouse(void);
mmask_t mousemask(mmask_t wanted, mmask_t *before);
int getmouse(MEVENT *event);
int ungetmouse(MEVENT *event);
int mouseinterval(int milliseconds);
bool wenclose(const WINDOW *win, int y, int x);
bool mouse_trafo(int *y, int *x, bool to_screen);
bool wmouse_trafo(const WINDOW *win, int *y, int *x, bool to_screen);

/* Soft labels. slk_init comes before initscr, and labels are counted from 1. */

int slk_init(int layout);
int slk_set(int label, const char *text, int alignment);
int slk_wset(int label, const wchar_t *text, int alignment);
char *slk_label(int label);
int slk_refresh(void);
int slk_noutrefresh(void);
int slk_clear(void);
int slk_restore(void);
int slk_touch(void);
attr_t slk_attr(void);
int slk_attrset(chtype attrs);
int slk_attron(chtype attrs);
int slk_attroff(chtype attrs);
int slk_attr_set(attr_t attrs, short pair, void *options);
int slk_attr_on(attr_t attrs, void *unused);
int slk_attr_off(attr_t attrs, void *unused);
int slk_color(short pair);
int extended_slk_color(int pair);

/* Dumps, in the text format of ncurses 6 */

int putwin(WINDOW *win, FILE *file);
WINDOW *getwin(FILE *file);
int scr_dump(const char *path);
int scr_restore(const char *path);
int scr_init(const char *path);
int scr_set(const char *path);

/* Windows */

WINDOW *newwin(int rows, int cols, int y, int x);
WINDOW *newpad(int rows, int cols);
WINDOW *subwin(WINDOW *parent, int rows, int cols, int y, int x);
WINDOW *derwin(WINDOW *parent, int rows, int cols, int y, int x);
WINDOW *subpad(WINDOW *parent, int rows, int cols, int y, int x);
WINDOW *dupwin(WINDOW *win);
WINDOW *wgetparent(const WINDOW *win);
int delwin(WINDOW *win);
int mvwin(WINDOW *win, int y, int x);
int mvderwin(WINDOW *win, int y, int x);
int wresize(WINDOW *win, int rows, int cols);
int move(int y, int x);
int wmove(WINDOW *win, int y, int x);
int setscrreg(int top, int bottom);
int wsetscrreg(WINDOW *win, int top, int bottom);
int wgetscrreg(const WINDOW *win, int *top, int *bottom);
int scrollok(WINDOW *win, bool on);
int leaveok(WINDOW *win, bool on);
int clearok(WINDOW *win, bool on);
int syncok(WINDOW *win, bool on);
void immedok(WINDOW *win, bool on);
int set_tabsize(int cols);
bool is_idlok(const WINDOW *win);
bool is_idcok(const WINDOW *win);
bool is_pad(const WINDOW *win);
bool is_subwin(const WINDOW *win);
bool is_keypad(const WINDOW *win);
bool is_scrollok(const WINDOW *win);
bool is_leaveok(const WINDOW *win);
bool is_cleared(const WINDOW *win);
bool is_immedok(const WINDOW *win);
bool is_syncok(const WINDOW *win);
bool is_notimeout(const WINDOW *win);
bool is_nodelay(const WINDOW *win);
int getcury(const WINDOW *win);
int getcurx(const WINDOW *win);
int getbegy(const WINDOW *win);
int getbegx(const WINDOW *win);
int getmaxy(const WINDOW *win);
int getmaxx(const WINDOW *win);
int getpary(const WINDOW *win);
int getparx(const WINDOW *win);

#define getyx(win, y, x) ((y) = getcury(win), (x) = getcurx(win))
#define getbegyx(win, y, x) ((y) = getbegy(win), (x) = getbegx(win))
#define getmaxyx(win, y, x) ((y) = getmaxy(win), (x) = getmaxx(win))
#define getparyx(win, y, x) ((y) = getpary(win), (x) = getparx(win))

/* Refreshing */

int refresh(void);
int wrefresh(WINDOW *win);
int wnoutrefresh(WINDOW *win);
int doupdate(void);
int prefresh(WINDOW *pad, int y, int x, int top, int left, int bottom, int right);
int pnoutrefresh(WINDOW *pad, int y, int x, int top, int left, int bottom, int right);
int redrawwin(WINDOW *win);
int touchwin(WINDOW *win);
int untouchwin(WINDOW *win);
int wredrawln(WINDOW *win, int first, int n);
int touchline(WINDOW *win, int first, int n);
int wtouchln(WINDOW *win, int first, int n, int changed);
bool is_wintouched(WINDOW *win);
bool is_linetouched(WINDOW *win, int row);
void wsyncup(WINDOW *win);
void wsyncdown(WINDOW *win);
void wcursyncup(WINDOW *win);

/* Where the next doupdate leaves the cursor. -1, -1 is wherever drawing ends. */
#define getsyx(y, x) (is_leaveok(newscr) ? (void)((y) = (x) = -1) : (void)getyx(newscr, y, x))
#define setsyx(y, x) ((void)leaveok(newscr, (y) == -1 && (x) == -1), (void)wmove(newscr, y, x))

/* Adding text */

int addch(chtype ch);
int waddch(WINDOW *win, chtype ch);
int mvaddch(int y, int x, chtype ch);
int mvwaddch(WINDOW *win, int y, int x, chtype ch);
int add_wch(const cchar_t *wch);
int wadd_wch(WINDOW *win, const cchar_t *wch);
int mvadd_wch(int y, int x, const cchar_t *wch);
int mvwadd_wch(WINDOW *win, int y, int x, const cchar_t *wch);
int addstr(const char *str);
int waddstr(WINDOW *win, const char *str);
int mvaddstr(int y, int x, const char *str);
int mvwaddstr(WINDOW *win, int y, int x, const char *str);
int addnstr(const char *str, int n);
int waddnstr(WINDOW *win, const char *str, int n);
int mvaddnstr(int y, int x, const char *str, int n);
int mvwaddnstr(WINDOW *win, int y, int x, const char *str, int n);
int addwstr(const wchar_t *wstr);
int waddwstr(WINDOW *win, const wchar_t *wstr);
int mvaddwstr(int y, int x, const wchar_t *wstr);
int mvwaddwstr(WINDOW *win, int y, int x, const wchar_t *wstr);
int addnwstr(const wchar_t *wstr, int n);
int waddnwstr(WINDOW *win, const wchar_t *wstr, int n);
int mvaddnwstr(int y, int x, const wchar_t *wstr, int n);
int mvwaddnwstr(WINDOW *win, int y, int x, const wchar_t *wstr, int n);
int addchstr(const chtype *chstr);
int waddchstr(WINDOW *win, const chtype *chstr);
int mvaddchstr(int y, int x, const chtype *chstr);
int mvwaddchstr(WINDOW *win, int y, int x, const chtype *chstr);
int addchnstr(const chtype *chstr, int n);
int waddchnstr(WINDOW *win, const chtype *chstr, int n);
int mvaddchnstr(int y, int x, const chtype *chstr, int n);
int mvwaddchnstr(WINDOW *win, int y, int x, const chtype *chstr, int n);
int add_wchstr(const cchar_t *wchstr);
int wadd_wchstr(WINDOW *win, const cchar_t *wchstr);
int mvadd_wchstr(int y, int x, const cchar_t *wchstr);
int mvwadd_wchstr(WINDOW *win, int y, int x, const cchar_t *wchstr);
int add_wchnstr(const cchar_t *wchstr, int n);
int wadd_wchnstr(WINDOW *win, const cchar_t *wchstr, int n);
int mvadd_wchnstr(int y, int x, const cchar_t *wchstr, int n);
int mvwadd_wchnstr(WINDOW *win, int y, int x, const cchar_t *wchstr, int n);
int echochar(chtype ch);
int wechochar(WINDOW *win, chtype ch);
int echo_wchar(const cchar_t *wch);
int wecho_wchar(WINDOW *win, const cchar_t *wch);
int pechochar(WINDOW *pad, chtype ch);
int pecho_wchar(WINDOW *pad, const cchar_t *wch);

/* Formatted output and input */

int printw(const char *format, ...) KEYPROOF_FORMAT(__printf__, 1, 2);
int wprintw(WINDOW *win, const char *format, ...) KEYPROOF_FORMAT(__printf__, 2, 3);
int mvprintw(int y, int x, const char *format, ...) KEYPROOF_FORMAT(__printf__, 3, 4);
int mvwprintw(WINDOW *win, int y, int x, const char *format, ...) KEYPROOF_FORMAT(__printf__, 4, 5);
int vw_printw(WINDOW *win, const char *format, va_list arguments) KEYPROOF_FORMAT(__printf__, 2, 0);
int vwprintw(WINDOW *win, const char *format, va_list arguments) KEYPROOF_FORMAT(__printf__, 2, 0);
int scanw(const char *format, ...) KEYPROOF_FORMAT(__scanf__, 1, 2);
int wscanw(WINDOW *win, const char *format, ...) KEYPROOF_FORMAT(__scanf__, 2, 3);
int mvscanw(int y, int x, const char *format, ...) KEYPROOF_FORMAT(__scanf__, 3, 4);
int mvwscanw(WINDOW *win, int y, int x, const char *format, ...) KEYPROOF_FORMAT(__scanf__, 4, 5);
int vw_scanw(WINDOW *win, const char *format, va_list arguments) KEYPROOF_FORMAT(__scanf__, 2, 0);
int vwscanw(WINDOW *win, const char *format, va_list arguments) KEYPROOF_FORMAT(__scanf__, 2, 0);

/* Inserting, deleting, erasing and scrolling */

int insch(chtype ch);
int winsch(WINDOW *win, chtype ch);
int mvinsch(int y, int x, chtype ch);
int mvwinsch(WINDOW *win, int y, int x, chtype ch);
int ins_wch(const cchar_t *wch);
int wins_wch(WINDOW *win, const cchar_t *wch);
int mvins_wch(int y, int x, const cchar_t *wch);
int mvwins_wch(WINDOW *win, int y, int x, const cchar_t *wch);
int insstr(const char *str);
int winsstr(WINDOW *win, const char *str);
int mvinsstr(int y, int x, const char *str);
int mvwinsstr(WINDOW *win, int y, int x, const char *str);
int insnstr(const char *str, int n);
int winsnstr(WINDOW *win, const char *str, int n);
int mvinsnstr(int y, int x, const char *str, int n);
int mvwinsnstr(WINDOW *win, int y, int x, const char *str, int n);
int ins_wstr(const wchar_t *wstr);
int wins_wstr(WINDOW *win, const wchar_t *wstr);
int mvins_wstr(int y, int x, const wchar_t *wstr);
int mvwins_wstr(WINDOW *win, int y, int x, const wchar_t *wstr);
int ins_nwstr(const wchar_t *wstr, int n);
int wins_nwstr(WINDOW *win, const wchar_t *wstr, int n);
int mvins_nwstr(int y, int x, const wchar_t *wstr, int n);
int mvwins_nwstr(WINDOW *win, int y, int x, const wchar_t *wstr, int n);
int delch(void);
int wdelch(WINDOW *win);
int mvdelch(int y, int x);
int mvwdelch(WINDOW *win, int y, int x);
int insertln(void);
int winsertln(WINDOW *win);
int deleteln(void);
int wdeleteln(WINDOW *win);
int insdelln(int n);
int winsdelln(WINDOW *win, int n);
int erase(void);
int werase(WINDOW *win);
int clear(void);
int wclear(WINDOW *win);
int clrtoeol(void);
int wclrtoeol(WINDOW *win);
int clrtobot(void);
int wclrtobot(WINDOW *win);
int scrl(int n);
int wscrl(WINDOW *win, int n);
int scroll(WINDOW *win);

/* Lines, borders and copies. A character of 0 or NULL is the thin line. */

int hline(chtype ch, int n);
int whline(WINDOW *win, chtype ch, int n);
int mvhline(int y, int x, chtype ch, int n);
int mvwhline(WINDOW *win, int y, int x, chtype ch, int n);
int vline(chtype ch, int n);
int wvline(WINDOW *win, chtype ch, int n);
int mvvline(int y, int x, chtype ch, int n);
int mvwvline(WINDOW *win, int y, int x, chtype ch, int n);
int hline_set(const cchar_t *wch, int n);
int whline_set(WINDOW *win, const cchar_t *wch, int n);
int mvhline_set(int y, int x, const cchar_t *wch, int n);
int mvwhline_set(WINDOW *win, int y, int x, const cchar_t *wch, int n);
int vline_set(const cchar_t *wch, int n);
int wvline_set(WINDOW *win, const cchar_t *wch, int n);
int mvvline_set(int y, int x, const cchar_t *wch, int n);
int mvwvline_set(WINDOW *win, int y, int x, const cchar_t *wch, int n);
int border(chtype ls, chtype rs, chtype ts, chtype bs, chtype tl, chtype tr, chtype bl, chtype br);
int wborder(WINDOW *win, chtype ls, chtype rs, chtype ts, chtype bs, chtype tl, chtype tr, chtype bl, chtype
    br);
int border_set(const cchar_t *ls, const cchar_t *rs, const cchar_t *ts, const cchar_t *bs, const cchar_t *tl,
    const cchar_t *tr, const cchar_t *bl, const cchar_t *br);
int wborder_set(WINDOW *win, const cchar_t *ls, const cchar_t *rs, const cchar_t *ts, const cchar_t *bs,
    const cchar_t *tl, const cchar_t *tr, const cchar_t *bl, const cchar_t *br);
int box(WINDOW *win, chtype side, chtype edge);
int box_set(WINDOW *win, const cchar_t *side, const cchar_t *edge);
int overlay(const WINDOW *source, WINDOW *target);
int overwrite(const WINDOW *source, WINDOW *target);
int copywin(const WINDOW *source, WINDOW *target, int y, int x, int top, int left, int bottom, int right,
    int overlay);

/* Attributes and backgrounds. `options` is NULL, or points to an int that holds the pair. */

int attrset(int attrs);
int wattrset(WINDOW *win, int attrs);
int attron(int attrs);
int wattron(WINDOW *win, int attrs);
int attroff(int attrs);
int wattroff(WINDOW *win, int attrs);
int attr_on(attr_t attrs, void *unused);
int wattr_on(WINDOW *win, attr_t attrs, void *unused);
int attr_off(attr_t attrs, void *unused);
int wattr_off(WINDOW *win, attr_t attrs, void *unused);
int attr_set(attr_t attrs, short pair, void *options);
int wattr_set(WINDOW *win, attr_t attrs, short pair, void *options);
int attr_get(attr_t *attrs, short *pair, void *options);
int wattr_get(WINDOW *win, attr_t *attrs, short *pair, void *options);
int color_set(short pair, void *options);
int wcolor_set(WINDOW *win, short pair, void *options);
int standout(void);
int wstandout(WINDOW *win);
int standend(void);
int wstandend(WINDOW *win);
int getattrs(const WINDOW *win);
int chgat(int n, attr_t attrs, short pair, const void *options);
int wchgat(WINDOW *win, int n, attr_t attrs, short pair, const void *options);
int mvchgat(int y, int x, int n, attr_t attrs, short pair, const void *options);
int mvwchgat(WINDOW *win, int y, int x, int n, attr_t attrs, short pair, const void *options);
int bkgd(chtype ch);
int wbkgd(WINDOW *win, chtype ch);
void bkgdset(chtype ch);
void wbkgdset(WINDOW *win, chtype ch);
int bkgrnd(const cchar_t *wch);
int wbkgrnd(WINDOW *win, const cchar_t *wch);
void bkgrndset(const cchar_t *wch);
void wbkgrndset(WINDOW *win, const cchar_t *wch);
int getbkgrnd(cchar_t *wch);
int wgetbkgrnd(WINDOW *win, cchar_t *wch);
chtype getbkgd(WINDOW *win);
int setcchar(cchar_t *wch, const wchar_t *wstr, attr_t attrs, short pair, const void *options);
int getcchar(const cchar_t *wch, wchar_t *wstr, attr_t *attrs, short *pair, void *options);

/* Colours */

bool has_colors(void);
bool can_change_color(void);
int start_color(void);
int use_default_colors(void);
int assume_default_colors(int foreground, int background);
int init_pair(short pair, short foreground, short background);
int init_extended_pair(int pair, int foreground, int background);
int alloc_pair(int foreground, int background);
int find_pair(int foreground, int background);
int free_pair(int pair);
void reset_color_pairs(void);
int pair_content(short pair, short *foreground, short *background);
int extended_pair_content(int pair, int *foreground, int *background);
int init_color(short color, short red, short green, short blue);
int init_extended_color(int color, int red, int green, int blue);
int color_content(short color, short *red, short *green, short *blue);
int extended_color_content(int color, int *red, int *green, int *blue);

#ifdef __cplusplus
}
#endif

#include "curses_sp.h"

#endif
