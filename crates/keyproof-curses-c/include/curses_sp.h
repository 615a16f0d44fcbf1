/* Part of curses.h: the forms that work on the screen that they are given instead of the current one. */

#ifndef KEYPROOF_CURSES_SP_H
#define KEYPROOF_CURSES_SP_H

#ifdef __cplusplus
extern "C" {
#endif

struct term;
typedef int (*NCURSES_OUTC_sp)(SCREEN *, int);
#define NCURSES_SP_OUTC NCURSES_OUTC_sp

/* Stands for the screen that is opened next. */
SCREEN *new_prescr(void);

int alloc_pair_sp(SCREEN *screen, int foreground, int background);
int assume_default_colors_sp(SCREEN *screen, int foreground, int background);
int baudrate_sp(SCREEN *screen);
int beep_sp(SCREEN *screen);
bool can_change_color_sp(SCREEN *screen);
int cbreak_sp(SCREEN *screen);
int color_content_sp(SCREEN *screen, short color, short *red, short *green, short *blue);
int curs_set_sp(SCREEN *screen, int visibility);
int def_prog_mode_sp(SCREEN *screen);
int def_shell_mode_sp(SCREEN *screen);
int define_key_sp(SCREEN *screen, const char *sequence, int key);
int del_curterm_sp(SCREEN *screen, struct term *terminal);
int delay_output_sp(SCREEN *screen, int milliseconds);
int doupdate_sp(SCREEN *screen);
int echo_sp(SCREEN *screen);
int endwin_sp(SCREEN *screen);
char erasechar_sp(SCREEN *screen);
int erasewchar_sp(SCREEN *screen, wchar_t *wch);
int extended_color_content_sp(SCREEN *screen, int color, int *red, int *green, int *blue);
int extended_pair_content_sp(SCREEN *screen, int pair, int *foreground, int *background);
int extended_slk_color_sp(SCREEN *screen, int pair);
void filter_sp(SCREEN *screen);
int find_pair_sp(SCREEN *screen, int foreground, int background);
int flash_sp(SCREEN *screen);
int flushinp_sp(SCREEN *screen);
int free_pair_sp(SCREEN *screen, int pair);
int get_escdelay_sp(SCREEN *screen);
int getmouse_sp(SCREEN *screen, MEVENT *event);
WINDOW *getwin_sp(SCREEN *screen, FILE *file);
int halfdelay_sp(SCREEN *screen, int tenths);
bool has_colors_sp(SCREEN *screen);
bool has_ic_sp(SCREEN *screen);
bool has_il_sp(SCREEN *screen);
int has_key_sp(SCREEN *screen, int key);
bool has_mouse_sp(SCREEN *screen);
int init_color_sp(SCREEN *screen, short color, short red, short green, short blue);
int init_extended_color_sp(SCREEN *screen, int color, int red, int green, int blue);
int init_extended_pair_sp(SCREEN *screen, int pair, int foreground, int background);
int init_pair_sp(SCREEN *screen, short pair, short foreground, short background);
int intrflush_sp(SCREEN *screen, WINDOW *win, bool on);
bool is_term_resized_sp(SCREEN *screen, int rows, int cols);
bool isendwin_sp(SCREEN *screen);
int key_defined_sp(SCREEN *screen, const char *sequence);
char *keybound_sp(SCREEN *screen, int key, int index);
const char *keyname_sp(SCREEN *screen, int key);
int keyok_sp(SCREEN *screen, int key, bool on);
char killchar_sp(SCREEN *screen);
int killwchar_sp(SCREEN *screen, wchar_t *wch);
char *longname_sp(SCREEN *screen);
int mcprint_sp(SCREEN *screen, char *data, int length);
int mouseinterval_sp(SCREEN *screen, int milliseconds);
mmask_t mousemask_sp(SCREEN *screen, mmask_t wanted, mmask_t *before);
int mvcur_sp(SCREEN *screen, int from_y, int from_x, int y, int x);
int napms_sp(SCREEN *screen, int milliseconds);
WINDOW *newpad_sp(SCREEN *screen, int rows, int cols);
SCREEN *newterm_sp(SCREEN *screen, const char *type, FILE *output, FILE *input);
WINDOW *newwin_sp(SCREEN *screen, int rows, int cols, int y, int x);
int nl_sp(SCREEN *screen);
int nocbreak_sp(SCREEN *screen);
int noecho_sp(SCREEN *screen);
void nofilter_sp(SCREEN *screen);
int nonl_sp(SCREEN *screen);
void noqiflush_sp(SCREEN *screen);
int noraw_sp(SCREEN *screen);
int pair_content_sp(SCREEN *screen, short pair, short *foreground, short *background);
int putp_sp(SCREEN *screen, const char *capability);
void qiflush_sp(SCREEN *screen);
int raw_sp(SCREEN *screen);
void reset_color_pairs_sp(SCREEN *screen);
int reset_prog_mode_sp(SCREEN *screen);
int reset_shell_mode_sp(SCREEN *screen);
int resetty_sp(SCREEN *screen);
int resize_term_sp(SCREEN *screen, int rows, int cols);
int resizeterm_sp(SCREEN *screen, int rows, int cols);
int restartterm_sp(SCREEN *screen, const char *type, int descriptor, int *found);
int ripoffline_sp(SCREEN *screen, int line, int (*init)(WINDOW *win, int cols));
int savetty_sp(SCREEN *screen);
int scr_init_sp(SCREEN *screen, const char *path);
int scr_restore_sp(SCREEN *screen, const char *path);
int scr_set_sp(SCREEN *screen, const char *path);
struct term *set_curterm_sp(SCREEN *screen, struct term *terminal);
int set_escdelay_sp(SCREEN *screen, int milliseconds);
int set_tabsize_sp(SCREEN *screen, int cols);
int slk_attr_set_sp(SCREEN *screen, attr_t attrs, short pair, void *options);
attr_t slk_attr_sp(SCREEN *screen);
int slk_attroff_sp(SCREEN *screen, chtype attrs);
int slk_attron_sp(SCREEN *screen, chtype attrs);
int slk_attrset_sp(SCREEN *screen, chtype attrs);
int slk_clear_sp(SCREEN *screen);
int slk_color_sp(SCREEN *screen, short pair);
int slk_init_sp(SCREEN *screen, int layout);
char *slk_label_sp(SCREEN *screen, int label);
int slk_noutrefresh_sp(SCREEN *screen);
int slk_refresh_sp(SCREEN *screen);
int slk_restore_sp(SCREEN *screen);
int slk_set_sp(SCREEN *screen, int label, const char *text, int alignment);
int slk_touch_sp(SCREEN *screen);
int start_color_sp(SCREEN *screen);
attr_t term_attrs_sp(SCREEN *screen);
chtype termattrs_sp(SCREEN *screen);
char *termname_sp(SCREEN *screen);
int tgetent_sp(SCREEN *screen, char *buffer, const char *type);
int tgetflag_sp(SCREEN *screen, const char *code);
int tgetnum_sp(SCREEN *screen, const char *code);
char *tgetstr_sp(SCREEN *screen, const char *code, char **area);
int tigetflag_sp(SCREEN *screen, const char *name);
int tigetnum_sp(SCREEN *screen, const char *name);
char *tigetstr_sp(SCREEN *screen, const char *name);
int tputs_sp(SCREEN *screen, const char *capability, int rows, NCURSES_OUTC_sp put);
int typeahead_sp(SCREEN *screen, int descriptor);
const char *unctrl_sp(SCREEN *screen, chtype ch);
int unget_wch_sp(SCREEN *screen, wchar_t wch);
int ungetch_sp(SCREEN *screen, int ch);
int ungetmouse_sp(SCREEN *screen, MEVENT *event);
int use_default_colors_sp(SCREEN *screen);
void use_env_sp(SCREEN *screen, bool on);
int use_legacy_coding_sp(SCREEN *screen, int level);
void use_tioctl_sp(SCREEN *screen, bool on);
int vid_attr_sp(SCREEN *screen, attr_t attrs, short pair, void *options);
int vid_puts_sp(SCREEN *screen, attr_t attrs, short pair, void *options, NCURSES_OUTC_sp put);
int vidattr_sp(SCREEN *screen, chtype attrs);
int vidputs_sp(SCREEN *screen, chtype attrs, NCURSES_OUTC_sp put);
wchar_t *wunctrl_sp(SCREEN *screen, cchar_t *wch);

#ifdef __cplusplus
}
#endif

#endif
