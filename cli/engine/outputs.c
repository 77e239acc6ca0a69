#include "cli/engine/outputs.h"

#include "cli/output_file.h"

static const char *input_named(const char *path, const arguments *given, const cw_project *project)
{
    const char *input = NULL;
    for (size_t i = 0; project && (input = cw_project_input(project, i)); i++)
        if (paths_name_one_file(path, input))
            return input;
    for (size_t i = 0; (input = option_nth(given, "plugin", i)); i++)
        if (paths_name_one_file(path, input))
            return input;
    return option_text(given, "palette") && paths_name_one_file(path, option_text(given, "palette")) ? path : NULL;
}

static bool check_each(const arguments *given, const char *const *options, const cw_project *project, cw_error *error)
{
    for (const char *const *name = options; *name; name++) {
        const char *path = option_text(given, *name), *input = path ? input_named(path, given, project) : NULL;
        if (input)
            return cw_error_set(error, "--%s %s would overwrite %s, an input of this run; choose another name", *name,
                                path, input);
        for (const char *const *other = options; path && other < name; other++)
            if (option_text(given, *other) && paths_name_one_file(path, option_text(given, *other)))
                return cw_error_set(error, "--%s and --%s both name %s; give each its own file", *other, *name, path);
        if (path && !output_path_check(path, error))
            return false;
    }
    return true;
}

bool outputs_check(const arguments *given, const char *const *options, const cw_project *project, cw_world *world,
                   cw_error *error)
{
    return cw_world_agree(world, cw_world_rank(world) || check_each(given, options, project, error), error);
}
