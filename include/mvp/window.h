// A window that shows pictures and reports keys and the mouse. Use it from the main thread.
#ifndef MVP_WINDOW_H
#define MVP_WINDOW_H

#include "mvp/image.h"

MVP_BEGIN_API

typedef struct mvp_window mvp_window;

typedef enum {
    MVP_EVENT_NONE,
    MVP_EVENT_CLOSE,
    MVP_EVENT_REDRAW, // uncovered or resized; x and y are the size
    MVP_EVENT_KEY,
    MVP_EVENT_DRAG,  // with the left button; x and y are the movement in pixels
    MVP_EVENT_PAN,   // the same with another button
    MVP_EVENT_WHEEL, // y is the notches, positive away from the user
} mvp_event_kind;

typedef struct {
    mvp_event_kind kind;
    int x, y;
    char key[32]; // in lower case: "a", "escape", "space", "left"
} mvp_event;

mvp_status mvp_window_open(const char *title, int width, int height, mvp_window **window,
                           mvp_error *error);
void mvp_window_close(mvp_window *window);
mvp_status mvp_window_show(mvp_window *window, const mvp_image *image, mvp_error *error);

// The next event, or MVP_EVENT_NONE once the time has passed.
mvp_event mvp_window_wait(mvp_window *window, double seconds);

MVP_END_API

#endif
