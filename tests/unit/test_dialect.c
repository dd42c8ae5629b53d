/* What a dialect inherits, and what it must bring itself.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "model/dialect.h"

static const command_t commands[] = { { .code = 0x80, .name = "Get fan speed", .request = EMPTY } };
static const decoder_table_t table = { COMMANDS(commands) };
static const limits_t limits = { .heartbeat_ms = 15000 };
static const value_string states[] = { { 0, "offline" }, { 0, NULL } };

static void
test_grandchild_inherits_everything(void)
{
    dialect_t base = {
        "a", "A", TABLES(&table), .syntax = &tuya_syntax, .limits = &limits, .network_states = states, .state_size = 4
    };
    dialect_t child = { "b", "B", .base = &base };
    dialect_t grandchild = { "c", "C", .base = &child };

    g_assert_null(dialect_complete(&grandchild));
    g_assert_true(grandchild.limits == &limits && grandchild.network_states == states);
    g_assert_true(grandchild.framing == framing_named("tuya"));
    g_assert_cmpuint(grandchild.state_size, ==, 4);
}

static void
test_incomplete_dialect_is_refused(void)
{
    static const syntax_t unknown = { .framing = "morse" };
    dialect_t without_limits = { "a", "A", TABLES(&table), .syntax = &tuya_syntax };
    dialect_t without_framing = { "a", "A", TABLES(&table), .syntax = &unknown, .limits = &limits };

    g_assert_cmpstr(dialect_complete(&without_limits), ==, "limits");
    g_assert_cmpstr(dialect_complete(&without_framing), ==, "a syntax that names a framing");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/dialect/inherits", test_grandchild_inherits_everything);
    g_test_add_func("/dialect/incomplete", test_incomplete_dialect_is_refused);
    return g_test_run();
}
