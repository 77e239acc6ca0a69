/* Rank 0 builds each program and hands it to the others. */
#include <dlfcn.h>

#include "celldevs/rules/functions/functions.h"
#include "celldevs/rules/interpreter.h"
#include "celldevs/rules/native/build.h"
#include "celldevs/rules/program.h"

static void keep_lesser(void *into, const void *from)
{
    cw_instruction_set *least = into;
    const cw_instruction_set other = *(const cw_instruction_set *)from;
    *least = other < *least ? other : *least;
}

static bool load(cw_program *program, const cw_buffer *object, cw_error *error)
{
    if (!cw_shared_object_load(&program->native, object, error))
        return false;
    cw_rule_library *library = dlsym(program->native.handle, "cw_library");
    if (!library || !dlsym(program->native.handle, "cw_sets"))
        return cw_error_set(error, "the C compiler '%s' made something other than the rules", cw_compiler_name());
    *library = (cw_rule_library){cw_function_call, cw_distribution_draw, cw_distribution_draw_word, cw_no_rule_fired};
    return true;
}

/* Collective. */
static bool build_and_load(cw_world *world, cw_program *program, cw_instruction_set instructions, bool only_cached,
                           cw_error *error)
{
    cw_buffer object = {0};
    const bool built =
        cw_world_rank(world) != 0 || cw_program_build(program, instructions, only_cached, &object, error);
    const bool loaded = cw_world_agree(world, built, error) && cw_world_broadcast_buffer(world, &object, error) &&
                        cw_world_agree(world, load(program, &object, error), error);
    if (!loaded)
        cw_shared_object_unload(&program->native);
    cw_buffer_release(&object);
    return loaded;
}

static void install(cw_program *program)
{
    const cw_native_set *sets = dlsym(program->native.handle, "cw_sets");
    for (uint32_t i = 0; i < program->set_count; i++)
        program->runners[i] =
            (cw_rule_runner){sets[i].evaluate, &program->sets[i], sets[i].tabulate, sets[i].sweep, &sets[i].results};
}

bool cw_programs_compile_for(cw_world *world, cw_program *const *programs, size_t count,
                             cw_instruction_set instructions, bool only_cached, cw_error *error)
{
    for (size_t i = 0; i < count; i++) {
        /* Only the interpreter looks for conflicts. */
        const bool wanted = programs[i]->set_count && !programs[i]->scope.check_conflicts;
        if (wanted && !programs[i]->native.handle &&
            !build_and_load(world, programs[i], instructions, only_cached, error))
            return false;
    }
    for (size_t i = 0; i < count; i++)
        if (programs[i]->native.handle)
            install(programs[i]);
    return true;
}

bool cw_programs_compile(cw_world *world, cw_program *const *programs, size_t count, bool only_cached, cw_error *error)
{
    cw_instruction_set common = cw_instruction_set_here(), scratch;
    cw_world_fold(world, &common, &scratch, sizeof common, keep_lesser);
    return cw_programs_compile_for(world, programs, count, common, only_cached, error);
}
