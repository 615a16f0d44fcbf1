/*
 * Reads generated mouse reports under generated masks, and prints the events that they become.
 * Each burst of reports is all the input that is waiting, as if the user paused after it.
 */

#include <curses.h>
#include <stdlib.h>
#include <unistd.h>

static const mmask_t MASKS[] = {
    ALL_MOUSE_EVENTS,
    ALL_MOUSE_EVENTS | REPORT_MOUSE_POSITION,
    BUTTON1_CLICKED,
    BUTTON1_PRESSED | BUTTON1_RELEASED,
    BUTTON1_RELEASED | BUTTON3_RELEASED | BUTTON4_PRESSED | BUTTON5_PRESSED,
    BUTTON1_CLICKED | BUTTON1_DOUBLE_CLICKED | BUTTON3_CLICKED,
    BUTTON1_PRESSED | BUTTON3_PRESSED | BUTTON4_PRESSED,
};
static const int BUTTONS[] = {0, 0, 0, 1, 2};
static const int MODIFIERS[] = {0, 0, 0, 4, 8, 16};

#define ONE_OF(array) array[rand() % (sizeof array / sizeof *array)]

static int keyboard;
static bool decimal;

static void report(int code, int place, bool release) {
    printf(" %d%c@%d", code, release ? 'm' : 'M', place);
    if (decimal)
        dprintf(keyboard, "\033[<%d;%d;%d%c", code, 100 * place + 1, place + 2, release ? 'm' : 'M');
    else
        dprintf(keyboard, "\033[M%c%c%c", 32 + (release ? code | 3 : code), 33 + 100 * place, 34 + place);
}

static void burst(void) {
    int code = ONE_OF(BUTTONS) | ONE_OF(MODIFIERS), place = rand() % 2;

    switch (rand() % 4) {
    case 0:
        report(64 + rand() % 2, place, false);
        break;
    case 1:
        report(code, place, false);
        report(code, 1 - place, true);
        break;
    default:
        for (int clicks = 1 + rand() % 3; clicks > 0; clicks--) {
            report(code, place, false);
            report(code, place, true);
        }
    }
}

int main(void) {
    FILE *nowhere = fopen("/dev/null", "w");

    for (int seed = 0; seed < 200; seed++) {
        int ends[2];
        FILE *input;
        SCREEN *screen;
        MEVENT event;
        mmask_t mask;

        srand(seed + 1);
        if (pipe(ends) != 0)
            return 1;
        keyboard = ends[1];
        decimal = seed % 2;
        input = fdopen(ends[0], "r");
        screen = newterm(decimal ? "xterm-256color" : "linux", nowhere, input);
        noecho();
        keypad(stdscr, TRUE);
        nodelay(stdscr, TRUE);
        mouseinterval(1);
        mask = mousemask(ONE_OF(MASKS), NULL);
        printf("mask %x:", (unsigned)mask);
        burst();
        /*
         * When it wants none of a burst ncurses waits for more, whatever the window's delay. The end of the
         * input stops that, but makes it hand out the unwanted events, which are therefore not printed.
         */
        close(keyboard);
        while (getch() == KEY_MOUSE)
            while (getmouse(&event) == OK)
                if (event.bstate & mask)
                    printf(" -> %x@%d,%d", (unsigned)event.bstate, event.y, event.x);
        printf("\n");
        endwin();
        delscreen(screen);
        fclose(input);
    }
    return 0;
}
