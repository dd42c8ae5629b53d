/* The console: UTF-8 in both directions, whatever its code page.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "platform/windows/console.h"

#include <fcntl.h>
#include <io.h>
#include <wchar.h>

#include "platform/platform.h"

enum {
    CONTROL_Z = 0x1a,
    READ_CHARACTERS = 4096,
};

static UINT shells_code_page;

/* The code page belongs to the console, and so outlives the program. */
static void
restore_code_page(void)
{
    fflush(stdout);
    SetConsoleOutputCP(shells_code_page);
}

static BOOL WINAPI
restore_before_ending(DWORD event G_GNUC_UNUSED)
{
    SetConsoleOutputCP(shells_code_page);
    return FALSE;
}

/* The locale stays "C": in any other, the C runtime would convert what is already UTF-8. */
char **
platform_init(char **argv G_GNUC_UNUSED)
{
    _setmode(_fileno(stdout), _O_BINARY);
    _setmode(_fileno(stderr), _O_BINARY);
    shells_code_page = GetConsoleOutputCP();
    if (shells_code_page && SetConsoleOutputCP(CP_UTF8)) {
        atexit(restore_code_page);
        SetConsoleCtrlHandler(restore_before_ending, TRUE);
    }
    return g_win32_get_command_line();
}

bool
console_is(HANDLE file)
{
    DWORD mode;

    return GetFileType(file) == FILE_TYPE_CHAR && GetConsoleMode(file, &mode);
}

/* _isatty() would also count NUL. */
bool
platform_is_terminal(FILE *file)
{
    HANDLE handle = (HANDLE)_get_osfhandle(_fileno(file));
    DCB line = { .DCBlength = sizeof line };

    return console_is(handle) || (GetFileType(handle) != FILE_TYPE_PIPE && GetCommState(handle, &line));
}

const char *
platform_end_of_input_keys(void)
{
    return "Ctrl-Z and Enter";
}

/* Not every console knows escape sequences. */
void
platform_clear_line(void)
{
    CONSOLE_SCREEN_BUFFER_INFO screen;
    HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
    DWORD cleared;

    if (!GetConsoleScreenBufferInfo(console, &screen))
        return;

    COORD start = { 0, screen.dwCursorPosition.Y };
    FillConsoleOutputCharacterW(console, L' ', (DWORD)screen.dwCursorPosition.X, start, &cleared);
    SetConsoleCursorPosition(console, start);
}

static bool
write_as_utf8(HANDLE pipe, const wchar_t *characters, DWORD count)
{
    char text[3 * READ_CHARACTERS];
    int length = WideCharToMultiByte(CP_UTF8, 0, characters, (int)count, text, sizeof text, NULL, NULL);
    DWORD written;

    return length == 0 || WriteFile(pipe, text, (DWORD)length, &written, NULL);
}

/* A console lets the user edit a line only while a read blocks, so that read has a thread of its own. */
static void *
copy_lines(void *pipe)
{
    wchar_t characters[READ_CHARACTERS];
    DWORD count;

    while (ReadConsoleW(GetStdHandle(STD_INPUT_HANDLE), characters, READ_CHARACTERS, &count, NULL)) {
        const wchar_t *end = wmemchr(characters, CONTROL_Z, count);

        if (!write_as_utf8(pipe, characters, end ? (DWORD)(end - characters) : count) || end)
            break;
    }
    CloseHandle(pipe);
    return NULL;
}

HANDLE
console_open_lines(void)
{
    HANDLE reading_end, writing_end;

    if (!CreatePipe(&reading_end, &writing_end, NULL, 0))
        return NULL;
    g_thread_unref(g_thread_new("console", copy_lines, writing_end));
    return reading_end;
}
