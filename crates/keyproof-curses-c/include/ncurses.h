/* The name that many programs include curses.h by. */

#include "curses.h"
