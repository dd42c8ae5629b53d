/* The request to stop, which the console or a reader that has left may make.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "platform/windows/stop.h"

#include <stdatomic.h>

#include "platform/platform.h"

static atomic_bool is_requested;

static HANDLE
stop_event(void)
{
    static HANDLE event;
    static gsize is_made;

    if (g_once_init_enter(&is_made)) {
        event = CreateEventW(NULL, TRUE, FALSE, NULL);
        g_once_init_leave(&is_made, 1);
    }
    return event;
}

void
stop_request(void)
{
    is_requested = true;
    SetEvent(stop_event());
}

bool
stop_wait(DWORD milliseconds)
{
    return WaitForSingleObject(stop_event(), milliseconds) == WAIT_OBJECT_0;
}

/* Requests often come in pairs, so only a later one means that the program is stuck on its output. */
static BOOL WINAPI
take_console_event(DWORD event)
{
    static _Atomic int64_t first_request_us;
    int64_t now_us = g_get_monotonic_time();

    if (!first_request_us)
        first_request_us = now_us;
    else if (now_us - first_request_us > 2 * G_TIME_SPAN_SECOND)
        TerminateProcess(GetCurrentProcess(), EXIT_FAILURE);
    stop_request();
    /* When the window is closed, Windows ends the program as soon as this returns. The capture needs its end first. */
    if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT)
        Sleep(INFINITE);
    return TRUE;
}

void
platform_catch_stop(void)
{
    SetConsoleCtrlHandler(take_console_event, TRUE);
}

bool
platform_stop_requested(void)
{
    return is_requested;
}
