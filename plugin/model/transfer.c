/* A transfer of firmware or a file: the messages that dialects map to, and the result.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "model/transfer.h"

const char *
transfer_progress_text(wmem_allocator_t *pool, const transfer_t *transfer)
{
    uint32_t received = image_extent(transfer->image).count;

    if (transfer->size)
        return wmem_strdup_printf(pool, "%u of %u bytes", received, transfer->size);
    return wmem_strdup_printf(pool, "%u bytes", received);
}

const char *
transfer_unfinished_text(wmem_allocator_t *pool, const transfer_t *transfer)
{
    return wmem_strconcat(pool, "The transfer stops here, after ", transfer_progress_text(pool, transfer), NULL);
}
