#include "celldevs/rules/generator/generator.h"

#include <inttypes.h>

#include "celldevs/rules/generator/shapes.h"

/* runtime/words.h with all that it includes. */
static const char prelude[] =
#include "celldevs/rules/generator/prelude.inc"
    ;

static void write_results(cw_emitter *out, const cw_sweep_results *results)
{
    cw_code(out, "{%u, %u, %u, %d, %d, %d, {", results->delay_count, results->constant_count, results->table_count,
            results->uses_lanes, results->computes, results->finds_undecided);
    for (uint32_t i = 0; i < results->delay_count; i++)
        cw_code(out, "%" PRId64 ", ", results->delays[i]);
    cw_code(out, "}, {");
    for (const cw_constant_output *each = results->constants; each < results->constants + results->constant_count;
         each++)
        cw_code(out, "{%s, %" PRId64 ", %u}, ", cw_literal_of(each->value).text, each->delay, each->port);
    cw_code(out, "}}");
}

/* Defines SET_N, its entry among the exports. */
static void write_set(cw_emitter *out, uint32_t set)
{
    cw_generate_evaluate(out, set);
    cw_sweep_plan plan = cw_plan_sweep(&out->program->sets[set]);
    if (plan.end == plan.first) {
        cw_code(out, "#define SET_%u {evaluate_%u_0}\n", set, set);
        return;
    }
    cw_generate_sweep(out, &plan, set);
    cw_code(out, "#define SET_%u {evaluate_%u_0, tabulate_%u, sweep_%u, ", set, set, set, set);
    write_results(out, &plan.results);
    cw_code(out, "}\n");
}

bool cw_generate(const cw_program *program, cw_buffer *source)
{
    cw_emitter out = {source, !cw_buffer_append(source, prelude, sizeof prelude - 1), .program = program};
    const uint32_t neighbors = program->scope.space->neighbor_count;
    cw_code(&out,
            "#define EXPORTED __attribute__((visibility(\"protected\")))\n"
            "#define HIDDEN __attribute__((visibility(\"hidden\"), noinline))\n"
            "enum { WIDTH = %u, NEIGHBORS = %u, COUNT_DIGITS = %d };\n"
            "EXPORTED cw_rule_library cw_library;\n"
            "CW_COUNT_APART(cw_word)\nCW_COUNT_APART(cw_words)\n",
            program->width, neighbors, cw_binary_digits(neighbors));
    for (uint32_t set = 0; set < program->set_count; set++)
        write_set(&out, set);
    cw_code(&out, "EXPORTED const cw_native_set cw_sets[] = {\n");
    for (uint32_t set = 0; set < program->set_count; set++)
        cw_code(&out, "SET_%u,\n", set);
    cw_code(&out, "{0}};\n");
    return !out.out_of_memory;
}
