/* Result bytes, whose meanings vary by command.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/dialect.h"

enum {
    RESULT_OTHERS = -1 /* as the value of a last row */
};

extern int hf_result_zero_ok;   /* and all else is failure */
extern int hf_result_one_fails; /* the same, where the document defines only 0 and 1 */
extern int hf_result_one_ok;
extern int hf_result_unconfirmed; /* it gets no mculink.success */

/* Makes `hf` a mculink.result with these meanings, to be read like any number. Wireshark does not get the table,
 * since a filter would look a label up in only one of the tables that share the name. */
void result_define(int proto, int *hf, const result_t *meanings);

/* The value's row, else the table's end; NULL if result_define() did not make this field. */
const result_t *result_meaning(int hf, uint32_t value);

void result_register(int proto);
