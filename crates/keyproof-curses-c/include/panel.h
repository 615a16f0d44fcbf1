/*
 * panel.h for keyproof-curses: windows in a stack. Draw in a panel's window and do not refresh it; call
 * update_panels and then doupdate. The functions are in the same library as those of curses.h.
 */

#ifndef KEYPROOF_PANEL_H
#define KEYPROOF_PANEL_H

#include "curses.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Use the functions: these fields are here for programs that read them directly. */
typedef struct panel {
    WINDOW *win;
    struct panel *below, *above;
    const void *user;
} PANEL;

PANEL *new_panel(WINDOW *win);
int del_panel(PANEL *panel);
void update_panels(void);
void update_panels_sp(SCREEN *screen);

WINDOW *panel_window(const PANEL *panel);
int replace_panel(PANEL *panel, WINDOW *win);
int move_panel(PANEL *panel, int y, int x);
int set_panel_userptr(PANEL *panel, const void *data);
const void *panel_userptr(const PANEL *panel);

int top_panel(PANEL *panel);
int bottom_panel(PANEL *panel);
int show_panel(PANEL *panel);
int hide_panel(PANEL *panel);
int panel_hidden(const PANEL *panel);

/* Above NULL is the bottom panel, and below NULL the top one. */
PANEL *panel_above(const PANEL *panel);
PANEL *panel_below(const PANEL *panel);
PANEL *ground_panel(SCREEN *screen);
PANEL *ceiling_panel(SCREEN *screen);

#ifdef __cplusplus
}
#endif

#endif
