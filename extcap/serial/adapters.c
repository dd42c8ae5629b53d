/* Finds the serial ports that are present, and the names that an adapter keeps when it is plugged in again.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "serial/adapters.h"

#include "platform/platform.h"

/* The text comes from the device, and goes to a terminal. */
static void
append_words(GString *text, const char *separator, const char *words)
{
    g_autofree char *valid = g_strstrip(g_utf8_make_valid(words ? words : "", -1));

    if (*valid && text->len > 0)
        g_string_append(text, separator);
    for (const char *at = valid; *at; at = g_utf8_next_char(at))
        g_string_append_unichar(text, g_unichar_isprint(g_utf8_get_char(at)) ? g_utf8_get_char(at) : '?');
}

char *
adapter_describe(const struct sp_port *port)
{
    GString *text = g_string_new(NULL);
    g_autofree char *from_driver = platform_driver_description(port);
    int vendor, product;

    append_words(text, "", from_driver ? from_driver : sp_get_port_usb_manufacturer(port));
    append_words(text, " ", from_driver ? NULL : sp_get_port_usb_product(port));
    if (text->len == 0 && sp_get_port_usb_vid_pid(port, &vendor, &product) == SP_OK)
        g_string_printf(text, "USB adapter %04x:%04x", vendor, product);
    append_words(text, ", serial ", sp_get_port_usb_serial(port));
    return g_string_free(text, FALSE);
}

static adapter_t *
adapter_new(const struct sp_port *port)
{
    adapter_t *adapter = g_new0(adapter_t, 1);

    adapter->device = g_strdup(sp_get_port_name(port));
    adapter->description = adapter_describe(port);
    adapter->stable_name = platform_stable_name(port);
    return adapter;
}

static void
adapter_free(void *data)
{
    adapter_t *adapter = data;

    g_free(adapter->device);
    g_free(adapter->description);
    g_free(adapter->stable_name);
    g_free(adapter);
}

static int
compare_adapters(const void *left_slot, const void *right_slot)
{
    const adapter_t *left = *(adapter_t *const *)left_slot;
    const adapter_t *right = *(adapter_t *const *)right_slot;
    g_autofree char *left_key = g_utf8_collate_key_for_filename(left->device, -1);
    g_autofree char *right_key = g_utf8_collate_key_for_filename(right->device, -1);
    int described_first = !*left->description - !*right->description;

    return described_first ? described_first : strcmp(left_key, right_key);
}

GPtrArray *
adapters_list(void)
{
    GPtrArray *adapters = g_ptr_array_new_with_free_func(adapter_free);
    struct sp_port **ports;

    if (sp_list_ports(&ports) != SP_OK || !ports)
        return adapters;
    for (struct sp_port **port = ports; *port; port++)
        g_ptr_array_add(adapters, adapter_new(*port));
    sp_free_port_list(ports);
    g_ptr_array_sort(adapters, compare_adapters);
    return adapters;
}
