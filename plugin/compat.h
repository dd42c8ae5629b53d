/* Every difference between the Wireshark versions and the systems that the plugin builds against.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <wireshark.h>
#include <ws_version.h>

#include <epan/epan.h>
#include <epan/packet.h>
#include <epan/uat.h>
#include <epan/unit_strings.h>
#include <glib/gstdio.h>
#include <stdbool.h>
#include <stdint.h>
#include <wiretap/wtap.h>
#include <wsutil/str_util.h>

#define WIRESHARK_AT_LEAST(major, minor)                                                                               \
    (WIRESHARK_VERSION_MAJOR > (major) || (WIRESHARK_VERSION_MAJOR == (major) && WIRESHARK_VERSION_MINOR >= (minor)))

#if WIRESHARK_AT_LEAST(4, 4)
#include <epan/tfs.h>
#include <wsutil/array.h>
#include <wsutil/plugins.h>
#else
#define WS_PLUGIN_DESC_DISSECTOR 1
#define UNS(units) (units)
#endif

#ifdef _WIN32
#define PLUGIN_EXPORT __declspec(dllexport)

/* g_stat() would overrun or misread its result: Wireshark's GLib is built by MSVC, where GStatBuf is another type. */
typedef struct _stat64 compat_stat_t;

static inline int
compat_stat(const char *path, compat_stat_t *status)
{
    g_autofree wchar_t *wide = g_utf8_to_utf16(path, -1, NULL, NULL, NULL);

    return _wstat64(wide ? wide : L"", status);
}
#else
#define PLUGIN_EXPORT __attribute__((visibility("default")))
typedef GStatBuf compat_stat_t;
#define compat_stat g_stat
#endif

/* What the callback that starts a -z report returns. */
#if WIRESHARK_AT_LEAST(4, 6)
typedef bool compat_tap_init_t;
#define COMPAT_TAP_STARTED true
#else
typedef void compat_tap_init_t;
#define COMPAT_TAP_STARTED
#endif

/* What the callback that checks a table's row returns: gboolean in 4.0, and bool in 4.4. */
typedef __typeof__(((uat_update_cb_t)NULL)(NULL, NULL)) compat_uat_result_t;

#if !WIRESHARK_AT_LEAST(4, 2)
#define wmem_strbuf_new_sized(pool, size) wmem_strbuf_sized_new(pool, size, 0)
#endif

#ifndef FT_IS_INT
#define FT_IS_INT IS_FT_INT
#endif

/* Questions about an interface gained a section number between 4.0 and 4.4. The function's own type tells which
 * form it has, so that the releases in between need no case of their own. */
typedef const char *(*compat_query_t)(const epan_t *epan, uint32_t interface_id);
typedef const char *(*compat_section_query_t)(const epan_t *epan, uint32_t interface_id, unsigned section);

// NOLINTNEXTLINE(bugprone-macro-parentheses): a type takes none
#define COMPAT_IF_TYPE(type, function) _Generic(&(function), type : &(function), default : NULL)
#define COMPAT_QUERY(function)                                                                                         \
    COMPAT_IF_TYPE(compat_query_t, function), COMPAT_IF_TYPE(compat_section_query_t, function)

static inline const char *
compat_ask(const packet_info *pinfo, uint32_t interface_id, compat_query_t query, compat_section_query_t section_query)
{
    unsigned section = pinfo->rec->presence_flags & WTAP_HAS_SECTION_NUMBER ? pinfo->rec->section_number : 0;

    return query ? query(pinfo->epan, interface_id) : section_query(pinfo->epan, interface_id, section);
}

static inline const char *
compat_interface_description(const packet_info *pinfo, uint32_t interface_id)
{
    return compat_ask(pinfo, interface_id, COMPAT_QUERY(epan_get_interface_description));
}

/* Wireshark calls an interface that the file lacks "unknown". */
static inline bool
compat_has_interface(const packet_info *pinfo, uint32_t interface_id)
{
    const char *name = compat_ask(pinfo, interface_id, COMPAT_QUERY(epan_get_interface_name));

    return name && strcmp(name, "unknown") != 0;
}

/* The callbacks of a conversation filter gained a pointer to user data in 4.2. */
#if WIRESHARK_AT_LEAST(4, 2)
typedef bool compat_filter_valid_t;
#define COMPAT_FILTER_PARAMETERS packet_info *pinfo, void *user_data _U_
#define compat_register_conversation_filter(...) register_conversation_filter(__VA_ARGS__, NULL)
#else
typedef gboolean compat_filter_valid_t;
#define COMPAT_FILTER_PARAMETERS packet_info *pinfo
#define compat_register_conversation_filter(...) register_conversation_filter(__VA_ARGS__)
#endif
