/* Decodes one UART wire from the times at which its level changes: 8 data bits, low bit first, idle high.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define UART_IDLE INT64_MAX

typedef struct {
    double bit_ns;
    bool is_high;
    int64_t start_ns;         /* of the byte that is on the wire */
    int64_t end_ns;           /* the middle of its stop bit, or UART_IDLE */
    unsigned bits, bit_count; /* sampled so far, the start bit included */
} uart_t;

uart_t uart_start(unsigned baud, bool is_high);

/* Call uart_finish() first if `end_ns` is not after this change. */
void uart_change(uart_t *uart, int64_t time_ns, bool is_high);

/* Returns the byte that ends at `end_ns`, given that the level does not change before then. */
uint8_t uart_finish(uart_t *uart);
