/* Checks a complete image against the digests that were announced for it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/transfers/digest.h"

#include <wsutil/crc32.h>

#include "support/text.h"

static char *
md5_of(const uint8_t *bytes, uint32_t length)
{
    return g_compute_checksum_for_data(G_CHECKSUM_MD5, bytes, length);
}

static char *
crc32_of(const uint8_t *bytes, uint32_t length)
{
    return g_strdup_printf("%08x", crc32_ccitt(bytes, length));
}

static char *
sum_of(const uint8_t *bytes, uint32_t length)
{
    uint32_t sum = 0;

    for (uint32_t i = 0; i < length; i++)
        sum += bytes[i];
    return g_strdup_printf("%08x", sum);
}

static const struct {
    const char *name;
    char *(*compute)(const uint8_t *bytes, uint32_t length);
} digests[DIGEST_COUNT] = {
    [DIGEST_MD5] = { "MD5", md5_of },
    [DIGEST_CRC32] = { "CRC-32", crc32_of },
    [DIGEST_SUM] = { "byte sum", sum_of },
};

void
digest_judge(transfer_t *transfer, const char *const announced[DIGEST_COUNT], const frame_context_t *context)
{
    wmem_allocator_t *scope = wmem_file_scope();
    g_autofree uint8_t *bytes = g_malloc(transfer->size);
    bool is_wrong = false;

    image_copy(transfer->image, bytes);
    for (int kind = 0; kind < DIGEST_COUNT; kind++) {
        if (!announced[kind] || !*announced[kind])
            continue;

        g_autofree char *actual = digests[kind].compute(bytes, transfer->size);
        const char *name = digests[kind].name;
        if (g_ascii_strcasecmp(actual, announced[kind]) == 0) {
            transfer->verified =
                transfer->verified ? wmem_strconcat(scope, transfer->verified, ", ", name, NULL) : name;
        } else {
            context_add_finding(context, FAULT_OTA_DIGEST, "The image's %s is %s, and %s was announced", name, actual,
                                text_escaped(scope, announced[kind]));
            is_wrong = true;
        }
    }

    transfer->is_suspect = is_wrong || (!transfer->verified && transfer->is_suspect);
    if (!transfer->is_suspect) {
        g_autofree char *sha256 = g_compute_checksum_for_data(G_CHECKSUM_SHA256, bytes, transfer->size);

        transfer->sha256 = wmem_strdup(scope, sha256);
    }
}

bool
digest_withdraw(transfer_t *transfer)
{
    if (!transfer->sha256 || !transfer->is_suspect)
        return false;
    if (transfer->verified)
        transfer->is_suspect = false;
    else
        transfer->sha256 = NULL;
    return transfer->is_suspect;
}
