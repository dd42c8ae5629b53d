/* Every difference between the Wireshark versions that the plugin builds against.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <wireshark.h>
#include <ws_version.h>

#include <epan/epan.h>
#include <epan/packet.h>
#include <epan/unit_strings.h>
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

/* What the callback that starts a -z report returns. */
#if WIRESHARK_AT_LEAST(4, 6)
typedef bool compat_tap_init_t;
#define COMPAT_TAP_STARTED true
#else
typedef void compat_tap_init_t;
#define COMPAT_TAP_STARTED
#endif

/* What the callback that checks a table's row returns. */
#if WIRESHARK_AT_LEAST(4, 2)
typedef bool compat_uat_result_t;
#else
typedef gboolean compat_uat_result_t;
#endif

#ifndef FT_IS_INT
#define FT_IS_INT IS_FT_INT
#endif

static inline const char *
compat_interface_description(const packet_info *pinfo, uint32_t interface_id)
{
#if WIRESHARK_AT_LEAST(4, 2)
    unsigned section = pinfo->rec->presence_flags & WTAP_HAS_SECTION_NUMBER ? pinfo->rec->section_number : 0;

    return epan_get_interface_description(pinfo->epan, interface_id, section);
#else
    return epan_get_interface_description(pinfo->epan, interface_id);
#endif
}

/* Wireshark calls an interface that the file lacks "unknown". */
static inline bool
compat_has_interface(const packet_info *pinfo, uint32_t interface_id)
{
#if WIRESHARK_AT_LEAST(4, 2)
    const char *name = epan_get_interface_name(pinfo->epan, interface_id, 0);
#else
    const char *name = epan_get_interface_name(pinfo->epan, interface_id);
#endif

    return name && strcmp(name, "unknown") != 0;
}
