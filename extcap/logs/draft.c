/* Writes a capture under another name until the import has succeeded, so that a failure destroys nothing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "logs/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>

#include "failure.h"
#include "system.h"

struct draft {
    output_t *target, *own; /* `own` is NULL where the target is written directly */
    char *final_path;
    bool replaces, shown, published;
};

static bool
fail_to_write(const draft_t *draft, GError **error)
{
    return fail(error, FAILURE_RUN, "cannot write %s: %s", output_path(draft->target), g_strerror(errno));
}

/* The draft lies beside the file itself, not beside a link to it, and takes over its permissions. */
static bool
create(draft_t *draft, const GStatBuf *old, GError **error)
{
    const char *path = output_path(draft->target);
    char *real = system_resolve(path);

    draft->final_path = real ? real : g_strdup(path);
    if (old && g_access(path, W_OK) != 0)
        return fail_to_write(draft, error);

    g_autofree char *folder = g_path_get_dirname(draft->final_path);
    g_autofree char *name = g_build_filename(folder, ".mculink-XXXXXX", NULL);
    int handle = g_mkstemp_full(name, O_WRONLY, 0666);
    if (handle < 0)
        return fail_to_write(draft, error);
    g_close(handle, NULL);
    if (old)
        g_chmod(name, old->st_mode & 0777);
    draft->own = output_new(name);
    return true;
}

draft_t *
draft_new(output_t *target, bool direct, GError **error)
{
    draft_t *draft = g_new0(draft_t, 1);
    GStatBuf old;

    draft->target = target;
    draft->replaces = g_stat(output_path(target), &old) == 0;
    if (direct || g_str_equal(output_path(target), "-") || (draft->replaces && !S_ISREG(old.st_mode)))
        return draft;
    if (!create(draft, draft->replaces ? &old : NULL, error))
        g_clear_pointer(&draft, draft_free);
    return draft;
}

void
draft_free(draft_t *draft)
{
    if (draft->own) {
        output_close(draft->own, NULL);
        if (!draft->shown && !draft->published)
            g_unlink(output_path(draft->own));
        output_free(draft->own);
    }
    g_free(draft->final_path);
    g_free(draft);
}

output_t *
draft_output(const draft_t *draft)
{
    return draft->own ? draft->own : draft->target;
}

void
draft_show(draft_t *draft)
{
    if (draft->own && !draft->replaces && !draft->shown)
        draft->shown = g_rename(output_path(draft->own), draft->final_path) == 0;
}

bool
draft_publish(draft_t *draft, GError **error)
{
    if (!output_close(draft_output(draft), error))
        return false;
    draft->published = !draft->own || draft->shown || g_rename(output_path(draft->own), draft->final_path) == 0;
    return draft->published || fail_to_write(draft, error);
}

void
draft_rename_in(const draft_t *draft, GError *error)
{
    if (!draft->own)
        return;

    GString *message = g_string_new(error->message);
    g_string_replace(message, output_path(draft->own), output_path(draft->target), 1);
    g_free(error->message);
    error->message = g_string_free(message, FALSE);
}
