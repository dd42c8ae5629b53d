/* Loads the products of a file or a folder, and says what could not be used.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/files.h"

#include <errno.h>
#include <wsutil/filesystem.h>

#include "schema/document.h"
#include "schema/join.h"

enum {
    MAX_FILE_BYTES = 8 << 20,
    MAX_COMPLAINTS = 10, /* that fit in a dialog */
};

typedef struct {
    wmem_allocator_t *pool;
    GArray *products;
    GString *complaints;
    unsigned complaint_count;
} loader_t;

static void
say(loader_t *loader, const char *verb, const char *path, const char *cause)
{
    g_autofree char *shown = g_filename_display_name(path);

    if (++loader->complaint_count <= MAX_COMPLAINTS)
        g_string_append_printf(loader->complaints, "%smculink %s the definitions in \"%s\": %s.",
                               loader->complaints->len ? "\n" : "", verb, shown, cause);
}

static void
complain(loader_t *loader, const char *path, const char *cause)
{
    say(loader, "cannot use", path, cause);
}

static document_t
read_file(wmem_allocator_t *pool, const char *path)
{
    g_autofree char *bytes = NULL;
    size_t length;
    g_autoptr(GError) error = NULL;
    compat_stat_t status;

    if (compat_stat(path, &status) != 0)
        return (document_t){ .error = g_strerror(errno) };
    /* Reading a pipe or a device might never end. */
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return (document_t){ .error = "it is not a regular file", .is_unrelated = true };
    if (status.st_size > MAX_FILE_BYTES)
        return (document_t){ .error = "it is larger than 8 MiB" };
    if (!g_file_get_contents(path, &bytes, &length, &error))
        return (document_t){ .error = error->code == G_FILE_ERROR_ACCES ? g_strerror(EACCES) : "it could not be read" };
    return document_read(pool, (const uint8_t *)bytes, length);
}

static void
add_products(loader_t *loader, const char *path, document_t document)
{
    g_autofree char *name = g_filename_display_basename(path);

    for (unsigned i = 0; i < document.count; i++)
        document.products[i].file = wmem_strdup(loader->pool, name);
    g_array_append_vals(loader->products, document.products, document.count);
    if (document.warning)
        say(loader, "uses only part of", path, document.warning);
}

static bool
has_suffix(const char *name, const char *suffix)
{
    size_t length = strlen(name);

    return length >= strlen(suffix) && g_ascii_strcasecmp(name + length - strlen(suffix), suffix) == 0;
}

static bool
is_named_yaml(const char *name)
{
    return has_suffix(name, ".yaml") || has_suffix(name, ".yml");
}

/* Any file may be a definition, but only a broken .json or a broken file of tuya-local is worth a message. */
static void
load_folder_entry(loader_t *loader, const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    document_t document = read_file(loader->pool, path);

    add_products(loader, path, document);
    bool is_meant = has_suffix(name, ".json") || (document.is_yaml && is_named_yaml(name));
    if (document.error && !document.is_unrelated && is_meant)
        complain(loader, path, document.error);
}

static void
load_folder(loader_t *loader, const char *path)
{
    GDir *folder = g_dir_open(path, 0, NULL);
    GList *names = NULL;

    if (!folder) {
        complain(loader, path, "the folder cannot be opened");
        return;
    }
    for (const char *name; (name = g_dir_read_name(folder));) {
        if (name[0] != '.' && !g_str_has_suffix(name, "~"))
            names = g_list_prepend(names, g_strdup(name));
    }
    g_dir_close(folder);

    /* Where files disagree the first holds, so the order must not be the disk's. */
    names = g_list_sort(names, (GCompareFunc)strcmp);
    for (const GList *name = names; name; name = name->next)
        load_folder_entry(loader, path, name->data);
    g_list_free_full(names, g_free);
    if (loader->products->len == 0 && loader->complaint_count == 0)
        complain(loader, path, "no file in the folder is a product definition");
}

static void
load_file(loader_t *loader, const char *path)
{
    document_t document = read_file(loader->pool, path);

    add_products(loader, path, document);
    if (document.error)
        complain(loader, path, document.error);
}

/* No shell expands the ~ of a preference, and the GUI's working folder is arbitrary. */
static char *
resolve(const char *path)
{
    if (g_str_has_prefix(path, "~/"))
        return g_build_filename(g_get_home_dir(), path + 2, NULL);
    if (g_path_is_absolute(path) || g_file_test(path, G_FILE_TEST_EXISTS))
        return g_strdup(path);

    char *in_profile = get_persconffile_path(path, true);
    if (g_file_test(in_profile, G_FILE_TEST_EXISTS))
        return in_profile;
    g_free(in_profile);
    return g_canonicalize_filename(path, NULL);
}

wmem_array_t *
files_load(wmem_allocator_t *pool, const char *path, GString *complaints)
{
    g_autoptr(GArray) products = g_array_new(FALSE, FALSE, sizeof(product_def_t));
    loader_t loader = { .pool = pool, .products = products, .complaints = complaints };

    if (!*path)
        return join_products(pool, products);

    g_autofree char *resolved = resolve(path);
    (g_file_test(resolved, G_FILE_TEST_IS_DIR) ? load_folder : load_file)(&loader, resolved);
    if (loader.complaint_count > MAX_COMPLAINTS)
        g_string_append_printf(complaints, "\nThere are %u more such files.", loader.complaint_count - MAX_COMPLAINTS);
    return join_products(pool, products);
}

static uint64_t
file_stamp(const char *path)
{
    compat_stat_t status;

    return compat_stat(path, &status) == 0
               ? ((uint64_t)status.st_mtime << 24 ^ (uint64_t)status.st_size) + g_str_hash(path)
               : 0;
}

/* Of a folder only the JSON and YAML files count, as a capture or a log may be growing beside them. */
uint64_t
files_stamp(const char *path)
{
    if (!*path)
        return 0;

    g_autofree char *resolved = resolve(path);
    g_autoptr(GDir) folder = g_dir_open(resolved, 0, NULL);
    uint64_t stamp = folder ? 0 : file_stamp(resolved);

    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *entry = g_build_filename(resolved, name, NULL);

        stamp += has_suffix(name, ".json") || is_named_yaml(name) ? file_stamp(entry) : 0;
    }
    return stamp;
}
