#include "celldevs/rules/generator/generator.h"

#include <inttypes.h>

/* runtime/lanes.h with all that it includes. */
static const char prelude[] =
#include "celldevs/rules/generator/prelude.inc"
    ;

static void write_exports(cw_emitter *out)
{
    cw_code(out, "EXPORTED const cw_native_set cw_sets[] = {\n");
    for (uint32_t set = 0; set < out->program->set_count; set++) {
        const cw_sweep_facts sweep = cw_sweep_facts_of(&out->program->sets[set]);
        if (sweep.exists)
            cw_code(out, "{evaluate_%u_0, sweep_%u, %" PRId64 "},\n", set, set, sweep.uniform_delay);
        else
            cw_code(out, "{evaluate_%u_0, NULL, -1},\n", set);
    }
    cw_code(out, "{0}};\n");
}

bool cw_generate(const cw_program *program, cw_buffer *source)
{
    cw_emitter out = {source, !cw_buffer_append(source, prelude, sizeof prelude - 1), .program = program};
    cw_code(&out,
            "#define EXPORTED __attribute__((visibility(\"protected\")))\n"
            "#define HIDDEN __attribute__((visibility(\"hidden\"), noinline))\n"
            "enum { WIDTH = %u, NEIGHBORS = %u };\n"
            "EXPORTED cw_rule_library cw_library;\n",
            program->width, program->scope.space->neighbor_count);
    for (uint32_t set = 0; set < program->set_count; set++) {
        cw_generate_evaluate(&out, set);
        cw_generate_sweep(&out, set);
    }
    write_exports(&out);
    return !out.out_of_memory;
}
