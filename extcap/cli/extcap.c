/* The program as Wireshark calls it: the extcap protocol, for any list of interfaces.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/extcap.h"

#include "cli/dialog.h"
#include "cli/toolbar.h"

/* What Wireshark asks for. */
typedef struct {
    gboolean interfaces, dlts, config, capture;
    char *interface, *fifo, *reload, *filter, *control_in, *control_out;
} request_t;

static void
request_clear(request_t *request)
{
    g_free(request->interface);
    g_free(request->fifo);
    g_free(request->reload);
    g_free(request->filter);
    g_free(request->control_in);
    g_free(request->control_out);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(request_t, request_clear)

static void
print_interfaces(const interface_t *const *interfaces)
{
    puts("extcap {version=" MCULINK_VERSION "}{display=mculink}");
    for (; *interfaces; interfaces++)
        printf("interface {value=%s}{display=%s}\n", (*interfaces)->name, (*interfaces)->label);
    toolbar_print_controls();
}

/* Skips what it does not know: Wireshark adds arguments from release to release. */
static GOptionContext *
lenient_context_new(void)
{
    GOptionContext *context = g_option_context_new(NULL);

    g_option_context_set_ignore_unknown_options(context, TRUE);
    g_option_context_set_help_enabled(context, FALSE);
    return context;
}

static bool
parse_request(request_t *request, char ***words, GError **error)
{
    const GOptionEntry entries[] = {
        { "extcap-interfaces", .arg = G_OPTION_ARG_NONE, .arg_data = &request->interfaces },
        { "extcap-dlts", .arg = G_OPTION_ARG_NONE, .arg_data = &request->dlts },
        { "extcap-config", .arg = G_OPTION_ARG_NONE, .arg_data = &request->config },
        { "capture", .arg = G_OPTION_ARG_NONE, .arg_data = &request->capture },
        { "extcap-interface", .arg = G_OPTION_ARG_FILENAME, .arg_data = (void *)&request->interface },
        { "extcap-reload-option", .arg = G_OPTION_ARG_FILENAME, .arg_data = (void *)&request->reload },
        { "extcap-capture-filter", .arg = G_OPTION_ARG_FILENAME, .arg_data = (void *)&request->filter },
        { "extcap-control-in", .arg = G_OPTION_ARG_FILENAME, .arg_data = (void *)&request->control_in },
        { "extcap-control-out", .arg = G_OPTION_ARG_FILENAME, .arg_data = (void *)&request->control_out },
        { "fifo", .arg = G_OPTION_ARG_FILENAME, .arg_data = (void *)&request->fifo },
        { 0 },
    };
    g_autoptr(GOptionContext) context = lenient_context_new();

    g_option_context_add_main_entries(context, entries, NULL);
    return g_option_context_parse_strv(context, words, error);
}

static bool
run_job(const interface_t *interface, output_t *output, console_t *toolbar, char ***words, GError **error)
{
    g_autoptr(options_t) options = NULL;
    g_autoptr(GOptionContext) context = lenient_context_new();

    options = options_new(interface->options, context);
    job_t job = {
        .options = options, .operands = (char *[]){ NULL }, .output = output, .for_wireshark = true, .toolbar = toolbar
    };
    return g_option_context_parse_strv(context, words, error) && options_check(options, error) &&
           interface->run(&job, error) && output_close(output, error);
}

static bool
capture(const interface_t *interface, const request_t *request, char ***words, GError **error)
{
    if (!request->fifo)
        return fail(error, FAILURE_USAGE, "--capture needs --fifo");

    g_auto(toolbar_t) toolbar = toolbar_open(request->control_in, request->control_out);
    g_autoptr(output_t) output = output_new(request->fifo);
    bool succeeded = run_job(interface, output, &toolbar.console, words, error);

    /* Wireshark starts with the saved choices without asking, and does not say how to change them. */
    if (!succeeded && request->control_in && !output->writer && error && *error) {
        g_autofree char *cause = (*error)->message;

        (*error)->message =
            g_strconcat(cause, "\nTo change the settings, click the gear beside the interface's name.", NULL);
    }

    /* Wireshark adds a misleading error of its own to ours unless it gets a capture, be it an empty one. */
    writer_t *writer = output->writer ? NULL : output_begin(output, NULL, NULL);
    if (writer)
        writer_add_interface(writer, interface->name, 0, NULL);
    return succeeded;
}

/* A capture filter has no effect. It gets no answer, since any answer would keep the capture from starting. */
static bool
serve_interface(const interface_t *interface, const request_t *request, char ***words, GError **error)
{
    if (request->capture)
        return capture(interface, request, words, error);
    if (request->dlts)
        puts("dlt {number=252}{name=WIRESHARK_UPPER_PDU}{display=Exported PDUs}");
    else if (request->config)
        dialog_print(interface->options, request->reload);
    return true;
}

bool
extcap_is_caller(char **words)
{
    for (words++; *words; words++) {
        if (g_str_has_prefix(*words, "--extcap-"))
            return true;
    }
    return false;
}

bool
extcap_run(const interface_t *const *interfaces, char ***words, GError **error)
{
    g_auto(request_t) request = { 0 };

    if (!parse_request(&request, words, error))
        return false;
    if (request.interfaces || !request.interface) {
        print_interfaces(interfaces);
        return true;
    }
    for (; *interfaces; interfaces++) {
        if (g_str_equal((*interfaces)->name, request.interface))
            return serve_interface(*interfaces, &request, words, error);
    }
    return fail(error, FAILURE_USAGE, "'%s' is no interface; --extcap-interfaces lists them", request.interface);
}
