#include "tests/celldevs/rules/rig.h"

#include <check.h>
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "statesave/buffer.h"

static const int32_t moore[] = {-1, -1, -1, 0, -1, 1, 0, -1, 0, 0, 0, 1, 1, -1, 1, 0, 1, 1};
static const char *const ports[] = {"a", "b", NULL}, *const layers[] = {"height", NULL};
static const char *const variables[] = {"v", "w", NULL}, *const broadcasts[] = {"wind", NULL};
static const char *const inputs[] = {"in", "other", NULL}, *const outputs[] = {"alarm", NULL};

static uint64_t cell_id(const cw_frame *frame, ptrdiff_t cell)
{
    (void)frame;
    return (uint64_t)cell;
}

static size_t list_ids(const cw_frame *frame, ptrdiff_t word, uint64_t mask, uint64_t *ids)
{
    size_t count = 0;
    for (; mask; mask &= mask - 1)
        ids[count++] = cell_id(frame, 64 * word + __builtin_ctzll(mask));
    return count;
}

static int64_t coordinate(const cw_frame *frame, ptrdiff_t cell, uint32_t dimension)
{
    (void)frame;
    return dimension ? cell % RIG_ROW : cell / RIG_ROW;
}

static void port_value(const cw_frame *frame, ptrdiff_t cell, uint32_t input, double *value)
{
    const rig *block = (const rig *)frame;
    (void)cell;
    memcpy(value, block->inputs[input], block->width * sizeof *value);
}

static void record_send(cw_frame *frame, ptrdiff_t cell, uint32_t output, const double *value)
{
    rig *block = (rig *)frame;
    block->state.sent_count++;
    block->state.sent_hash =
        cw_hash_bytes(block->state.sent_hash + (uint64_t)cell + output, value, block->width * sizeof *value);
}

rig *rig_create(uint32_t width)
{
    rig *block = calloc(1, sizeof *block);
    ck_assert_ptr_nonnull(block);
    block->width = width;
    block->space = (cw_space_type){.dimensions = 2,
                                   .neighbor_count = RIG_NEIGHBORS,
                                   .neighbors = moore,
                                   .ports = ports,
                                   .layers = layers,
                                   .variables = variables,
                                   .broadcasts = broadcasts,
                                   .tolerance = CW_DEFAULT_TOLERANCE};
    block->scope = (cw_rule_scope){.space = &block->space, .inputs = inputs, .outputs = outputs};
    for (size_t i = 0; i < RIG_NEIGHBORS; i++)
        block->offsets[i] = moore[2 * i] * RIG_ROW + moore[2 * i + 1];
    block->frame = (cw_frame){.planes = rig_value(block, 0, 0),
                              .variables = block->state.variables,
                              .plane_size = RIG_CELLS,
                              .offsets = block->offsets,
                              .broadcasts = block->wind,
                              .cell_id = cell_id,
                              .list_ids = list_ids,
                              .coordinate = coordinate,
                              .port_value = port_value,
                              .send = record_send,
                              .output_ports = block->state.output_ports,
                              .output_values = block->state.output_values};
    return block;
}

void rig_destroy(rig *block)
{
    cw_program_destroy(block->program);
    for (size_t i = 0; i < CW_COUNT(block->texts, char *); i++)
        free(((char **)block->texts.data)[i]);
    cw_buffer_release(&block->texts);
    free(block);
}

static void keep(rig *block, void *allocation)
{
    ck_assert(allocation && cw_buffer_append(&block->texts, &allocation, sizeof allocation));
}

static cw_rule_text cut_into_words(rig *block, const char *line, uint32_t index)
{
    const size_t marks = strspn(line, ">");
    char *lower = strdup(line), *rest = NULL;
    cw_word *words = calloc(strlen(line) + 1, sizeof *words);
    keep(block, lower);
    keep(block, words);
    cw_rule_text text = {"rules",
                         {.file = "test.ma", .line = index + 1},
                         words,
                         .handles_input = marks > 0,
                         .otherwise = marks > 1 ? (int32_t)index + 1 : -1};
    for (char *letter = lower; *letter; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    for (char *word = strtok_r(lower + marks, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
        words[text.word_count++] =
            (cw_word){word, {"test.ma", .line = index + 1, .column = (uint32_t)(word - lower) + 1}};
    return text;
}

static void keep_warning(void *user, const char *brief, const char *full)
{
    cw_error *warnings = user;
    (void)full;
    cw_error_set(warnings, "%s%s\n", warnings->message, brief);
}

bool rig_parse_sets(rig *block, const char *const *sets, uint32_t count)
{
    cw_rule_text *texts = calloc(count, sizeof *texts);
    keep(block, texts);
    for (uint32_t i = 0; i < count; i++)
        texts[i] = cut_into_words(block, sets[i], i);
    cw_program_destroy(block->program);
    block->warnings.message[0] = '\0';
    const cw_warnings warnings = {&block->warnings, keep_warning};
    block->program = cw_program_parse(&block->scope, texts, count, &warnings, &block->error);
    if (block->program)
        cw_program_set_width(block->program, block->width);
    return block->program;
}

bool rig_parse(rig *block, const char *rules)
{
    return rig_parse_sets(block, &rules, 1);
}

double *rig_value(rig *block, uint32_t plane, ptrdiff_t cell)
{
    return block->planes + (RIG_MARGIN + plane * RIG_CELLS + cell) * block->width;
}

double *rig_variable(rig *block, uint32_t variable, ptrdiff_t cell)
{
    return block->state.variables + (variable * RIG_CELLS + cell) * block->width;
}

cw_verdict rig_evaluate(rig *block, uint32_t set, ptrdiff_t cell)
{
    const cw_rule_runner *runner = &cw_program_runners(block->program)[set];
    const cw_verdict verdict = runner->evaluate(runner->code, &block->frame, cell);
    if (verdict == CW_RULE_FAULT || verdict == CW_RULE_NONE_HOLDS)
        cw_program_explain(block->program, set, verdict, &block->frame, "the cell", &block->error);
    return verdict;
}

void text_add(cw_buffer *text, const char *format, ...)
{
    char piece[4096];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(piece, sizeof piece, format, arguments);
    va_end(arguments);
    if (!cw_buffer_append(text, piece, strlen(piece) + 1))
        ck_abort_msg("out of memory");
    text->size--;
}
