/* Reads the members of a ZIP archive with libzip.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/logic/archive.h"

#include <zip.h>

#include "failure.h"

struct archive {
    zip_t *zip;
    zip_file_t *member;
    uint64_t left; /* of the member's size */
};

static bool
fail_damaged(GError **error, const char *cause)
{
    return fail(error, FAILURE_RUN, "is a damaged ZIP archive (%s); save or copy it again", cause);
}

static bool
fail_with(GError **error, zip_error_t *cause)
{
    switch (zip_error_code_zip(cause)) {
#ifdef ZIP_ER_TRUNCATED_ZIP /* from libzip 1.11 on */
    case ZIP_ER_TRUNCATED_ZIP:
#endif
    case ZIP_ER_NOZIP:
        return fail_damaged(error, "its end is missing");
    case ZIP_ER_OPEN:
    case ZIP_ER_NOENT:
    case ZIP_ER_NOPASSWD:
    case ZIP_ER_COMPNOTSUPP:
    case ZIP_ER_ENCRNOTSUPP:
        return fail(error, FAILURE_RUN, "is a ZIP archive that cannot be unpacked: %s", zip_error_strerror(cause));
    default:
        return fail_damaged(error, zip_error_strerror(cause));
    }
}

archive_t *
archive_open(const char *path, GError **error)
{
    int code = 0;
    zip_t *zip = zip_open(path, ZIP_RDONLY, &code);

    if (!zip) {
        zip_error_t cause;

        zip_error_init_with_code(&cause, code);
        fail_with(error, &cause);
        zip_error_fini(&cause);
        return NULL;
    }
    return g_memdup2(&(archive_t){ .zip = zip }, sizeof(archive_t));
}

void
archive_close(archive_t *archive)
{
    g_clear_pointer(&archive->member, zip_fclose);
    zip_discard(archive->zip);
    g_free(archive);
}

size_t
archive_member_count(const archive_t *archive)
{
    return (size_t)zip_get_num_entries(archive->zip, 0);
}

const char *
archive_member_name(const archive_t *archive, size_t index)
{
    const char *name = zip_get_name(archive->zip, index, ZIP_FL_ENC_RAW);

    return name ? name : "";
}

uint64_t
archive_member_size(const archive_t *archive, size_t index)
{
    zip_stat_t facts;

    return zip_stat_index(archive->zip, index, 0, &facts) == 0 ? facts.size : 0;
}

bool
archive_select(archive_t *archive, size_t index, GError **error)
{
    g_clear_pointer(&archive->member, zip_fclose);
    archive->member = zip_fopen_index(archive->zip, index, 0);
    archive->left = archive_member_size(archive, index);
    return archive->member || fail_with(error, zip_get_error(archive->zip));
}

gssize
archive_read(archive_t *archive, uint8_t *bytes, size_t capacity, GError **error)
{
    zip_int64_t length = zip_fread(archive->member, bytes, capacity);

    if (length < 0) {
        fail_with(error, zip_file_get_error(archive->member));
        return -1;
    }
    if ((uint64_t)length > archive->left || (length == 0 && archive->left > 0)) {
        fail_damaged(error, "a member is not of the size that it claims");
        return -1;
    }
    archive->left -= (uint64_t)length;
    return (gssize)length;
}
