/* Decodes one UART wire from the times at which its level changes.
 *
 * Like a hardware receiver it samples the middle of each bit, and keeps a byte whose stop bit is wrong. A parity bit
 * therefore does no harm: it is taken for the stop bit.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/logic/uart.h"

enum {
    SAMPLED_BITS = 9 /* the start bit and the data */
};

uart_t
uart_start(unsigned baud, bool is_high)
{
    return (uart_t){ .bit_ns = 1e9 / baud, .is_high = is_high, .end_ns = UART_IDLE };
}

static int64_t
middle_of_bit(const uart_t *uart, unsigned bit)
{
    return uart->start_ns + (int64_t)((bit + 0.5) * uart->bit_ns);
}

static void
sample_before(uart_t *uart, int64_t time_ns)
{
    for (; uart->bit_count < SAMPLED_BITS && middle_of_bit(uart, uart->bit_count) < time_ns; uart->bit_count++)
        uart->bits |= (unsigned)uart->is_high << uart->bit_count;
}

void
uart_change(uart_t *uart, int64_t time_ns, bool is_high)
{
    if (uart->end_ns != UART_IDLE) {
        sample_before(uart, time_ns);
        /* A pulse that ends before the middle of the start bit was a glitch. */
        if (uart->bit_count == 0)
            uart->end_ns = UART_IDLE;
    } else if (!is_high) {
        uart->start_ns = time_ns;
        uart->end_ns = middle_of_bit(uart, SAMPLED_BITS);
        uart->bits = uart->bit_count = 0;
    }
    uart->is_high = is_high;
}

uint8_t
uart_finish(uart_t *uart)
{
    sample_before(uart, uart->end_ns);
    uart->end_ns = UART_IDLE;
    return (uint8_t)(uart->bits >> 1);
}
