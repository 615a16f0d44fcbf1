/* unctrl is declared with the rest. */

#include "curses.h"
