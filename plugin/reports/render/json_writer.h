/* Named members for Wireshark's JSON dumper. A key of NULL gives an element of an array.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/render/page.h"

#include <wsutil/json_dumper.h>

static inline json_dumper
json_start(const page_t *page)
{
    return (json_dumper){ .output_string = page->text, .flags = JSON_DUMPER_FLAGS_PRETTY_PRINT };
}

static inline json_dumper *
json_key(json_dumper *json, const char *key)
{
    if (key)
        json_dumper_set_member_name(json, key);
    return json;
}

/* NULL gives null. */
static inline void
json_put_text(json_dumper *json, const char *key, const char *text)
{
    json_dumper_value_string(json_key(json, key), text);
}

static inline void
json_put_count(json_dumper *json, const char *key, uint64_t count)
{
    json_dumper_value_anyf(json_key(json, key), "%" PRIu64, count);
}

/* For a number that is 0 where there is none, as a frame's is. */
static inline void
json_put_count_or_null(json_dumper *json, const char *key, uint64_t count)
{
    if (count)
        json_put_count(json, key, count);
    else
        json_put_text(json, key, NULL);
}

static inline void
json_put_flag(json_dumper *json, const char *key, bool flag)
{
    json_dumper_value_anyf(json_key(json, key), "%s", flag ? "true" : "false");
}
