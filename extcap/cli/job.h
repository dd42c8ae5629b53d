/* What a command and an extcap interface have in common: options in, and perhaps a capture out.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "cli/options.h"
#include "failure.h"
#include "pcapng/output.h"
#include "serial/console.h"

typedef struct {
    const options_t *options; /* checked already */
    char **operands;          /* the words that are no options; ends with NULL */
    output_t *output;         /* closed by the caller; NULL for a command that writes no capture */
    bool for_wireshark;       /* if so, whatever goes to standard error becomes an error dialog */
    console_t *toolbar;       /* NULL unless it is for Wireshark */
} job_t;

typedef bool (*job_function_t)(const job_t *job, GError **error);

/* `mculink NAME ...` */
typedef struct {
    const char *name;
    const char *usage;   /* what follows the name */
    const char *summary; /* one line */
    const char *details; /* ends its --help; may be NULL */
    const option_t *const *options;
    unsigned min_operands, max_operands;
    bool writes_capture; /* and so needs -w */
    job_function_t run;
} cli_command_t;

/* An entry in Wireshark's list of interfaces. */
typedef struct {
    const char *name;
    const char *label;
    const option_t *const *options;
    job_function_t run;
} interface_t;
