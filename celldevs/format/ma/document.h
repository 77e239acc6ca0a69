/* A .ma file as sections of keys, each with its words. Names are matched in any case. */
#ifndef CELLDEVS_FORMAT_MA_DOCUMENT_H
#define CELLDEVS_FORMAT_MA_DOCUMENT_H

#include "celldevs/format/ma/words.h"
#include "celldevs/format/sources.h"

typedef struct cw_document cw_document;
typedef struct cw_parameters cw_section;

typedef struct {
    cw_word name;
    cw_section *section;
    cw_list words;
    cw_list starts; /* the index in `words` at which each repeat of the key begins */
    bool used, overridden, names_files;
    bool is_cosmetic; /* it changes no result, so the fingerprint leaves it out */
    bool carried;     /* never written in this section: its name is that of the last key before the header */
} cw_key;

typedef struct {
    const char *name;
    double least, most;
} cw_input_bounds;

struct cw_parameters {
    cw_word name;
    cw_document *document;
    cw_list keys;   /* pointers */
    cw_list asked;  /* names of the keys that mean something here, present or not */
    cw_list bounds; /* of cw_input_bounds */
    struct cw_loaded_component *component;
};

/* Starts as zeros but for `sources`. */
struct cw_document {
    cw_sources *sources;
    cw_list sections, keys; /* pointers */
    cw_list section_names;
    cw_table section_index, key_index;
};

void cw_document_release(cw_document *document);

static inline cw_section *cw_section_at(const cw_document *document, size_t index)
{
    return ((cw_section **)document->sections.items)[index];
}

static inline cw_key *cw_key_at(const cw_list *keys, size_t index)
{
    return ((cw_key **)keys->items)[index];
}

/* NULL if there is none. */
cw_section *cw_section_find(const cw_document *document, const char *name);
cw_key *cw_key_find(const cw_section *section, const char *name);
/* A missing section is an error at `name`. */
cw_section *cw_section_named(const cw_document *document, const cw_word *name, cw_error *error);

/* These add what is not there yet. Opening a key also begins a repeat of it. */
cw_section *cw_section_open(cw_document *document, const cw_word *name, cw_error *error);
cw_key *cw_key_open(cw_section *section, const cw_word *name, cw_error *error);
bool cw_key_append(cw_key *key, const cw_word *word, cw_error *error);

/* A NULL key has no words. */
cw_words cw_key_words(const cw_key *key);
cw_words cw_key_repeat(const cw_key *key, size_t index);

#endif
