/* GLib cannot be built without gettext's header. mculink has no translations, so each text stands for itself.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

/* GLib's build takes the address of these two. */
static inline char *
ngettext(const char *one, const char *many, unsigned long count)
{
    return (char *)(count == 1 ? one : many);
}

static inline char *
bind_textdomain_codeset(const char *domain, const char *codeset)
{
    return (char *)codeset;
}

#define gettext(text) ((char *)(text))
#define dgettext(domain, text) ((char *)(text))
#define dcgettext(domain, text, category) ((char *)(text))
#define dngettext(domain, one, many, count) ngettext(one, many, count)
#define textdomain(domain) ((char *)"messages")
#define bindtextdomain(domain, folder) ((char *)(folder))
