/* What display code has to work with: one record, and where to show it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "display/view.h"

void
view_append_info(const view_t *view, const char *format, ...)
{
    va_list arguments;

    if (!view->info)
        return;
    va_start(arguments, format);
    wmem_strbuf_append_vprintf(view->info, format, arguments);
    va_end(arguments);
}
