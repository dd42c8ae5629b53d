/* The one model of a product and its datapoints, whichever file or table they come from.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/datapoint.h"

/* In the order of a Gizwits status. Other formats know only the first two. */
typedef enum {
    DP_CLASS_WRITABLE,
    DP_CLASS_READ_ONLY,
    DP_CLASS_ALERT,
    DP_CLASS_FAULT,
    DP_CLASS_COUNT
} dp_class_t;

/* What a value means, and so the type of its mculink.val field. */
typedef enum {
    DP_KIND_UNKNOWN, /* it gets no field */
    DP_KIND_BOOL,
    DP_KIND_NUMBER,
    DP_KIND_ENUM,
    DP_KIND_BITMAP,
    DP_KIND_TEXT,
    DP_KIND_BYTES,
    DP_KIND_STRUCT,
    DP_KIND_ARRAY, /* its one member, with id 0, describes every element */
} dp_kind_t;

/* Where a Gizwits datapoint lies. The reader vouches for these bounds and no more: places may overlap, or lie
 * past any payload. A bool or an enum has 1 to 32 bits or 1 to 4 bytes, a number likewise, and a binary 1 to
 * 65,535 bytes. */
typedef struct {
    bool in_bits;         /* a member of its class's bit group */
    uint16_t length;      /* in bits if `in_bits`, else in bytes */
    uint16_t byte_offset; /* from the start of the status; in a bit group, the group's first byte */
    uint16_t bit_offset;  /* from the least significant bit of the group */
} dp_place_t;

/* The name of a number, or in a bitmap of a bit. */
typedef struct {
    int64_t number;
    const char *text;
} dp_label_t;

/* What a number without a label means. */
typedef enum {
    LABELS_SOME,    /* nothing */
    LABELS_USUAL,   /* a note, since such lists are often incomplete */
    LABELS_COMPLETE /* it is out of range */
} label_coverage_t;

typedef struct dp_def dp_def_t;

/* Sorted by id. Outside Gizwits an id can recur, where definitions disagree about its type. */
typedef struct {
    dp_def_t *items;
    unsigned count;
} dp_defs_t;

/* All text is valid UTF-8 without control characters, and short enough for a label. */
struct dp_def {
    uint16_t id;
    uint8_t type;         /* the dp_type_t that it has on the wire */
    uint32_t other_types; /* bit n accepts type n as well */
    dp_kind_t kind;
    dp_class_t dp_class;
    bool class_is_assumed; /* the file does not state the access */
    bool is_informal;      /* users worked it out over the LAN, so its type and its bounds are not the vendor's word */
    dp_place_t place;

    const char *name;        /* the vendor's code; NULL in formats that have none */
    const char *description; /* or NULL */
    const char *unit;        /* or NULL */
    double ratio, addition;  /* the real value is raw * ratio + addition */
    double min, max;         /* of the raw value; infinite where there is no bound */
    double step;             /* likewise; 0 if it is not known */
    const dp_label_t *labels;
    unsigned label_count;
    label_coverage_t label_coverage;
    const char *choices; /* an enum's words where their numbers are not known, with commas; or NULL */
    dp_defs_t members;
    const struct dp_layout *layout; /* or NULL; `members` then describes its parts */
    bool is_secret;                 /* as the file says, and after describe_prepare() as its names do */

    /* Set when the definitions are put to use */
    int hf;        /* its mculink.val field, or -1 */
    int number_hf; /* the field that an enum had as a number, before it got labels; or -1 */
    int decimals;  /* that the ratio and the addition call for */
};

typedef enum {
    PACKING_NONE,     /* each datapoint gives its own id, type and length */
    PACKING_FIXED,    /* Gizwits actions 01 to 04 */
    PACKING_VARIABLE, /* Gizwits actions 11 to 14; of a place, only `in_bits` and `length` count */
} packing_t;

typedef struct {
    const char *id;   /* NULL in formats that have none */
    const char *file; /* its name without the folder; NULL if the table alone gives the datapoints */
    packing_t packing;
    bool is_informal;       /* from tuya-local alone, so it may leave datapoints out */
    bool is_alias;          /* a further id of a file that lists several */
    bool is_joined;         /* from several files */
    const char *rival_file; /* another that gives this id to an unrelated product; or NULL */
    dp_defs_t datapoints;
} product_def_t;

/* Of no particular type, unscaled and unbounded. */
dp_def_t dp_def_blank(uint16_t id);

/* Gives it the one type, and the kind that goes with that. */
void dp_def_set_type(dp_def_t *def, dp_type_t type);

/* Fit for a label; NULL for NULL or blank text. */
const char *dp_def_text(wmem_allocator_t *pool, const char *text);

/* Sorts an array of dp_def_t, and merges those of one id and type. */
dp_defs_t dp_defs_from_array(wmem_array_t *array);

/* The definition of this id that accepts this type, else any of this id, else NULL. */
const dp_def_t *dp_defs_find(dp_defs_t defs, uint16_t id, uint8_t type);

static inline bool
dp_def_accepts(const dp_def_t *def, uint8_t type)
{
    return type == def->type || (type < 32 && def->other_types >> type & 1);
}

/* Whether its labels name the bits of a value of this type. tuya-local's bitfield may be a value on the wire, and its
 * integer a bitmap. */
static inline bool
dp_def_labels_bits(const dp_def_t *def, uint8_t type)
{
    return def->is_informal ? def->kind == DP_KIND_BITMAP : type == DP_BITMAP;
}

/* NULL if the number has none. */
const char *dp_def_label(const dp_def_t *def, int64_t number);
