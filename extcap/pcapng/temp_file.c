/* Writes a capture under another name until the import has succeeded, so that a failure destroys nothing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "pcapng/temp_file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>

#include "failure.h"
#include "platform/platform.h"

struct temp_file {
    output_t *target, *own; /* `own` is NULL where the target is written directly */
    char *final_path;
    bool replaces, shown, published;
};

static bool
fail_to_write(const temp_file_t *temp_file, GError **error)
{
    return fail(error, FAILURE_RUN, "cannot write %s: %s", temp_file->target->path, g_strerror(errno));
}

/* The temporary file lies beside the file itself, not beside a link to it, and takes over its permissions. */
static bool
create(temp_file_t *temp_file, const GStatBuf *old, GError **error)
{
    const char *path = temp_file->target->path;
    char *real = platform_resolve(path);

    temp_file->final_path = real ? real : g_strdup(path);
    if (old && g_access(path, W_OK) != 0)
        return fail_to_write(temp_file, error);

    g_autofree char *folder = g_path_get_dirname(temp_file->final_path);
    g_autofree char *name = g_build_filename(folder, ".mculink-XXXXXX", NULL);
    int handle = g_mkstemp_full(name, O_WRONLY, 0666);
    if (handle < 0)
        return fail_to_write(temp_file, error);
    g_close(handle, NULL);
    if (old)
        g_chmod(name, old->st_mode & 0777);
    temp_file->own = output_new(name);
    return true;
}

temp_file_t *
temp_file_new(output_t *target, bool direct, GError **error)
{
    temp_file_t *temp_file = g_new0(temp_file_t, 1);
    GStatBuf old;

    temp_file->target = target;
    if (direct || g_str_equal(target->path, "-") || platform_is_special_file(target->path))
        return temp_file;
    temp_file->replaces = g_stat(target->path, &old) == 0;
    if (!create(temp_file, temp_file->replaces ? &old : NULL, error))
        g_clear_pointer(&temp_file, temp_file_free);
    return temp_file;
}

void
temp_file_free(temp_file_t *temp_file)
{
    if (temp_file->own) {
        output_close(temp_file->own, NULL);
        if (!temp_file->shown && !temp_file->published)
            g_unlink(temp_file->own->path);
        output_free(temp_file->own);
    }
    g_free(temp_file->final_path);
    g_free(temp_file);
}

output_t *
temp_file_output(const temp_file_t *temp_file)
{
    return temp_file->own ? temp_file->own : temp_file->target;
}

void
temp_file_show(temp_file_t *temp_file)
{
    if (temp_file->own && !temp_file->replaces && !temp_file->shown)
        temp_file->shown = g_rename(temp_file->own->path, temp_file->final_path) == 0;
}

bool
temp_file_publish(temp_file_t *temp_file, GError **error)
{
    if (!output_close(temp_file_output(temp_file), error))
        return false;
    temp_file->published =
        !temp_file->own || temp_file->shown || g_rename(temp_file->own->path, temp_file->final_path) == 0;
    return temp_file->published || fail_to_write(temp_file, error);
}

void
temp_file_rename_in(const temp_file_t *temp_file, GError *error)
{
    if (!temp_file->own)
        return;

    GString *message = g_string_new(error->message);
    g_string_replace(message, temp_file->own->path, temp_file->target->path, 1);
    g_free(error->message);
    error->message = g_string_free(message, FALSE);
}
