#include "celldevs/format/model/initial_rows.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "celldevs/format/ma/keys.h"

/* Fills in a row's `width` values from the words after its number. */
typedef bool row_reader(cw_sources *sources, const cw_word *words, size_t width, cw_initial_row *row, cw_error *error);

static bool read_numbers(cw_sources *sources, const cw_word *words, size_t width, cw_initial_row *row, cw_error *error)
{
    double *numbers = cw_arena_take(&sources->arena, width * sizeof *numbers, error);
    for (size_t i = 0; numbers && i < width; i++) {
        if (!cw_word_number(sources, &words[i], &numbers[i], error))
            return false;
        numbers[i] = cw_single(numbers[i]);
    }
    row->numbers = numbers;
    return numbers;
}

static bool read_digits(cw_sources *sources, const cw_word *word, size_t width, cw_initial_row *row, cw_error *error)
{
    const size_t length = strlen(word->text);
    if (length != width)
        return cw_error_at(error, &word->where, "this row has %zu character%s, but the space is %zu wide", length,
                           length == 1 ? "" : "s", width);
    cw_cursor other = cw_cursor_on_word(word);
    other.at += strspn(word->text, "0123456789?");
    if (*other.at)
        cw_cursor_warn(&other, &sources->warnings, "this is not a digit, so its cell starts undefined");
    row->digits = word->text;
    return true;
}

static bool add_row(cw_loaded_space *space, const cw_word *words, row_reader *read, cw_error *error)
{
    cw_sources *sources = &space->project->sources;
    cw_initial_row row = {0};
    const char *end = cw_scan_integer(words->text, &row.row);
    if (!end)
        return cw_error_at(error, &words->where, "expected the number of a row, not '%s'", words->text);
    if (*end)
        cw_warn_at(&sources->warnings, &words->where, "'%s' is read as row %" PRId64, words->text, row.row);
    if (row.row < 0 || row.row >= space->type.size[0]) {
        cw_warn_at(&sources->warnings, &words->where,
                   "this row is outside the space, and is skipped; rows count from 0");
        return true;
    }
    return read(sources, words + 1, (size_t)space->type.size[1], &row, error) &&
           cw_list_add(&sources->arena, &space->initial.rows, &row, sizeof row, error);
}

/* A row may run on through repeats of the key, as long as each repeat that starts a row also fits it. */
static bool check_row_lengths(const cw_key *key, const char *name, size_t values, cw_error *error)
{
    size_t pending = 0;
    const cw_word *start = NULL;
    for (size_t i = 0; i < key->starts.count; i++) {
        const cw_words words = cw_key_repeat(key, i);
        if (pending && pending + words.count > 1 + values)
            break;
        start = pending ? start : words.items;
        pending = (pending + words.count) % (1 + values);
    }
    return !pending || cw_error_at(error, &start->where, "%s needs the row's number and then exactly %zu %s", name,
                                   values, values == 1 ? "word" : "values");
}

static bool load_key(cw_loaded_space *space, const char *name, size_t values, row_reader *read, cw_error *error)
{
    const cw_key *key = cw_ask(space->section, name);
    if (!key)
        return true;
    if (space->type.dimensions != 2)
        return cw_error_at(error, &key->name.where, "%s is only for spaces of two dimensions; use initialCellsValue",
                           name);
    const cw_words words = cw_key_words(key);
    bool ok = check_row_lengths(key, name, values, error);
    for (size_t first = 0; ok && first < words.count; first += 1 + values)
        ok = add_row(space, words.items + first, read, error);
    return ok;
}

bool cw_load_initial_rows(cw_loaded_space *space, cw_error *error)
{
    return load_key(space, "initialRow", (size_t)space->type.size[1], read_numbers, error) &&
           load_key(space, "initialRowValue", 1, read_digits, error);
}

static void set_digits(cw_space *target, uint64_t first, const char *digits, size_t count)
{
    enum { AT_ONCE = 1024 };
    double numbers[AT_ONCE];
    for (size_t done = 0, length; done < count; done += length) {
        length = count - done < AT_ONCE ? count - done : AT_ONCE;
        for (size_t i = 0; i < length; i++)
            numbers[i] = cw_is_digit(digits[done + i]) ? (double)(digits[done + i] - '0') : NAN;
        cw_space_set_numbers(target, first + done, numbers, length);
    }
}

void cw_apply_initial_rows(const cw_loaded_space *space, cw_space *target)
{
    const cw_initial_row *rows = space->initial.rows.items;
    const size_t width = (size_t)space->type.size[1];
    for (const cw_initial_row *each = rows; each < rows + space->initial.rows.count; each++) {
        if (each->digits)
            set_digits(target, (uint64_t)each->row * width, each->digits, width);
        else
            cw_space_set_numbers(target, (uint64_t)each->row * width, each->numbers, width);
    }
}
