/* Finding and running Wireshark's programs on Windows. GLib's own way needs a helper program beside this one.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "platform/platform.h"
#include "platform/windows/win32.h"

static const wchar_t installers_key[] = L"Software\\Microsoft\\Windows\\CurrentVersion\\App Paths\\Wireshark.exe";

static char *
find_in(const char *folder, const char *name)
{
    g_autofree char *path = folder ? g_strdup_printf("%s\\%s.exe", folder, name) : NULL;

    return path && g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_steal_pointer(&path) : NULL;
}

/* The installer does not add to PATH. It records the folder that the user chose. */
static char *
find_installed(const char *name)
{
    wchar_t recorded[MAX_PATH];
    DWORD size = sizeof recorded;
    LSTATUS status = RegGetValueW(HKEY_LOCAL_MACHINE, installers_key, L"Path", RRF_RT_REG_SZ, NULL, recorded, &size);
    g_autofree char *chosen = status == ERROR_SUCCESS ? g_utf16_to_utf8(recorded, -1, NULL, NULL, NULL) : NULL;
    const char *programs = g_getenv("ProgramFiles");
    g_autofree char *usual = programs ? g_build_filename(programs, "Wireshark", NULL) : NULL;
    char *found = find_in(chosen, name);

    return found ? found : find_in(usual, name);
}

/* g_find_program_in_path() would also run a tshark.exe that lies among the captures in the current folder. */
char *
platform_find_program(const char *name)
{
    const char *path = g_getenv("PATH");
    g_auto(GStrv) folders = g_strsplit(path ? path : "", G_SEARCHPATH_SEPARATOR_S, 0);
    char *found = NULL;

    for (char **folder = folders; *folder && !found; folder++)
        found = **folder ? find_in(*folder, name) : NULL;
    return found ? found : find_installed(name);
}

const char *
platform_install_advice(const char *name)
{
    if (g_str_equal(name, "mculink"))
        return "unpack mculink's zip file into %APPDATA%\\Wireshark, and see 'tshark -G plugins'";
    return "run Wireshark's installer with TShark ticked, or add Wireshark's folder to PATH";
}

/* A program splits its own command line. Backslashes are plain there, except before a quote, where each is doubled. */
static void
append_quoted(GString *line, const char *word)
{
    size_t backslashes = 0;

    g_string_append(line, line->len > 0 ? " \"" : "\"");
    for (;; word++) {
        for (; backslashes > 0 && (*word == '"' || !*word); backslashes--)
            g_string_append_c(line, '\\');
        if (!*word)
            break;
        if (*word == '"')
            g_string_append_c(line, '\\');
        backslashes = *word == '\\' ? backslashes + 1 : 0;
        g_string_append_c(line, *word);
    }
    g_string_append_c(line, '"');
}

/* Returns the text with plain line ends, and closes the pipe. */
static void *
read_to_end(void *pipe)
{
    GString *text = g_string_new(NULL);
    char bytes[4096];

    for (DWORD length; ReadFile(pipe, bytes, sizeof bytes, &length, NULL);) {
        for (DWORD i = 0; i < length; i++) {
            if (bytes[i] == '\n' && text->len > 0 && text->str[text->len - 1] == '\r')
                g_string_truncate(text, text->len - 1);
            g_string_append_c(text, bytes[i]);
        }
    }
    CloseHandle(pipe);
    return g_string_free(text, FALSE);
}

/* Returns our end. */
static HANDLE
make_pipe(HANDLE *childs_end)
{
    HANDLE ours = NULL;

    if (CreatePipe(&ours, childs_end, NULL, 0))
        SetHandleInformation(*childs_end, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
    return ours;
}

/* Returns the process, or NULL with the reason in `failure`. The child's ends of the pipes are closed here. */
static HANDLE
start(char **words, STARTUPINFOW *streams, char **failure)
{
    g_autoptr(GString) line = g_string_new(NULL);
    PROCESS_INFORMATION child = { 0 };

    for (char **word = words; *word; word++)
        append_quoted(line, *word);

    g_autofree wchar_t *program = win32_wide(words[0]);
    g_autofree wchar_t *wide_line = win32_wide(line->str);
    if (CreateProcessW(program, wide_line, NULL, NULL, TRUE, 0, NULL, NULL, streams, &child)) {
        CloseHandle(child.hThread);
    } else {
        g_autofree char *cause = g_win32_error_message((int)GetLastError());
        *failure = g_strdup_printf("cannot run %s: %s", words[0], cause);
    }
    CloseHandle(streams->hStdOutput);
    CloseHandle(streams->hStdError);
    return child.hProcess;
}

run_result_t
platform_run(char **words)
{
    STARTUPINFOW streams = { .cb = sizeof streams, .dwFlags = STARTF_USESTDHANDLES };
    HANDLE output = make_pipe(&streams.hStdOutput), errors = make_pipe(&streams.hStdError);
    char *failure = NULL;
    HANDLE process = start(words, &streams, &failure);
    /* Both pipes are read at once, or the child could fill one while we wait for the other. */
    GThread *error_reader = g_thread_new("errors", read_to_end, errors);
    run_result_t result = { .output = read_to_end(output) };
    DWORD status;

    result.errors = g_thread_join(error_reader);
    if (!process) {
        g_free(result.errors);
        result.errors = failure;
        return result;
    }
    WaitForSingleObject(process, INFINITE);
    result.succeeded = GetExitCodeProcess(process, &status) && status == 0;
    CloseHandle(process);
    return result;
}
