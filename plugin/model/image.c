/* A sparse image, whose memory follows the bytes stored and whose time is linear in them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "model/image.h"

enum {
    PAGE_BYTES = 256
};

typedef struct {
    uint8_t bytes[PAGE_BYTES];
    uint8_t present[PAGE_BYTES / 8];
} image_page_t;

struct image {
    wmem_allocator_t *scope;
    wmem_map_t *pages; /* by number */
    image_extent_t extent;
};

image_t *
image_new(wmem_allocator_t *scope)
{
    image_t *image = wmem_new0(scope, image_t);

    image->scope = scope;
    image->pages = wmem_map_new(scope, g_direct_hash, g_direct_equal);
    return image;
}

static image_page_t *
page_to_write(image_t *image, uint32_t number)
{
    image_page_t *page = wmem_map_lookup(image->pages, GUINT_TO_POINTER(number));

    if (!page) {
        page = wmem_new0(image->scope, image_page_t);
        memset(page->bytes, 0xff, sizeof page->bytes);
        wmem_map_insert(image->pages, GUINT_TO_POINTER(number), page);
    }
    return page;
}

image_change_t
image_store(image_t *image, uint32_t offset, const uint8_t *bytes, uint32_t length)
{
    image_change_t change = { 0 };
    image_page_t *page = NULL;

    if (length == 0)
        return change;
    for (uint32_t i = 0; i < length; i++) {
        unsigned at = (offset + i) % PAGE_BYTES;

        if (!page || at == 0)
            page = page_to_write(image, (offset + i) / PAGE_BYTES);
        if (page->present[at / 8] >> at % 8 & 1) {
            change.differing += page->bytes[at] != bytes[i];
        } else {
            page->present[at / 8] |= 1 << at % 8;
            page->bytes[at] = bytes[i];
            change.added++;
        }
    }
    image->extent.start = image->extent.count ? MIN(image->extent.start, offset) : offset;
    image->extent.end = MAX(image->extent.end, offset + length);
    image->extent.count += change.added;
    return change;
}

image_extent_t
image_extent(const image_t *image)
{
    return image->extent;
}

void
image_copy(const image_t *image, uint8_t *out)
{
    for (uint32_t offset = image->extent.start; offset < image->extent.end;) {
        const image_page_t *page = wmem_map_lookup(image->pages, GUINT_TO_POINTER(offset / PAGE_BYTES));
        uint32_t length = MIN(PAGE_BYTES - offset % PAGE_BYTES, image->extent.end - offset);

        if (page)
            memcpy(out, page->bytes + offset % PAGE_BYTES, length);
        else
            memset(out, 0xff, length);
        out += length;
        offset += length;
    }
}
