/* Serves an extcap's three pipes as Wireshark's window does, until standard input ends.
 *
 * In the folder that is its argument, the file "controls" goes to the extcap, and "live.pcapng" and "status" get what
 * comes from it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include <stdbool.h>
#include <stdio.h>
#include <windows.h>

typedef struct {
    const char *pipe_name, *file_name;
    bool sends;
    HANDLE pipe, file;
} channel_t;

static DWORD WINAPI
serve(void *data)
{
    const channel_t *channel = data;
    HANDLE source = channel->sends ? channel->file : channel->pipe;
    HANDLE target = channel->sends ? channel->pipe : channel->file;
    char bytes[4096];

    ConnectNamedPipe(channel->pipe, NULL);
    for (DWORD length; ReadFile(source, bytes, sizeof bytes, &length, NULL) && length > 0;)
        WriteFile(target, bytes, length, &length, NULL);
    return 0;
}

int
main(int argc, char **argv)
{
    static channel_t channels[] = {
        { "\\\\.\\pipe\\capture", "live.pcapng", .sends = false },
        { "\\\\.\\pipe\\status", "status", .sends = false },
        { "\\\\.\\pipe\\controls", "controls", .sends = true },
    };

    if (argc != 2 || !SetCurrentDirectoryA(argv[1]))
        return EXIT_FAILURE;
    for (channel_t *channel = channels; channel < channels + ARRAYSIZE(channels); channel++) {
        channel->pipe =
            CreateNamedPipeA(channel->pipe_name, PIPE_ACCESS_DUPLEX, PIPE_TYPE_BYTE, 1, 65536, 65536, 0, NULL);
        channel->file = CreateFileA(channel->file_name, GENERIC_READ | GENERIC_WRITE, 0, NULL, OPEN_ALWAYS, 0, NULL);
        CreateThread(NULL, 0, serve, channel, 0, NULL);
    }
    puts("listening");
    fflush(stdout);
    while (getchar() != EOF)
        continue;
    return EXIT_SUCCESS;
}
