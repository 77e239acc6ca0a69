#include "cli/model/model_source.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_BRIEF_WARNINGS = 12 };

const option_group model_options = {
    "Model",
    (const option[]){
        {"model", 'm', "FILE.ma", "the model, unless it is given as an operand (default model.ma)"},
        {"events", 'e', "FILE", "input events for the ports of [top]: a .ev file, or a CSV with a column for each"},
        {"set", 0, "[SECTION.]KEY=VALUE", "replace a key of the model file; repeatable"},
        {"layer", 0, "NAME=FILE", "replace or add a raster layer; repeatable"},
        {"dialect", 0, "NAME",
         "current (default), or classic: initial values in single precision, and no last line without a newline"},
        {"order", 0, "NAME",
         "of simultaneous events: parallel, or classic, the default for C++ atomics in the classic spelling"},
        {"partition-file", 'P', "FILE", "which rank runs each atomic model and range of cells"},
        {"tolerance", 'd', "E", "numbers this close are equal (default 1e-8)"},
        {"quantum", 'q', "Q", "a cell changes only when its value crosses a multiple of Q"},
        {"quantum-growth", 'y', "R", "with -q, a cell's quantum grows by this ratio on a change, and else shrinks"},
        {"quantum-shrink", 'Y', "R", "with -q, a cell's quantum shrinks by this ratio on a change, and else grows"},
        {"no-preprocessing", 'b', NULL, "leave comments, #include and #Macro unprocessed"},
        {"rule-conflicts", 'r', NULL, "try every rule, and fail if two that hold give different results"},
        {"token-trace", 'p', "FILE", "write the tokens of the rules; stdout is standard output"},
        {0}}};

bool option_rules(const arguments *given, rules_mode *rules, cw_error *error)
{
    int choice = RULES_AUTO;
    const bool ok = option_choice(given, "rules", CW_NAMES("auto", "compiled", "interpreted"), &choice, error);
    *rules = (rules_mode)choice;
    return ok;
}

static void warn_briefly(void *user, const char *brief, const char *full)
{
    (void)full;
    model_source *source = user;
    if (++source->warning_count <= MOST_BRIEF_WARNINGS)
        fprintf(stderr, "%s\n", brief);
    else if (source->warning_count == MOST_BRIEF_WARNINGS + 1)
        fputs("There are more warnings; 'cellwarp check' shows them all.\n", stderr);
}

static bool read_path(const arguments *given, model_source *source, cw_error *error)
{
    const char *operand = option_nth(given, NULL, 0), *named = option_text(given, "model");
    source->path = operand ? operand : named ? named : "model.ma";
    return !operand || !named || cw_error_set(error, "two models are named: '%s' and '%s'", named, operand);
}

static bool read_numbers(const arguments *given, cw_load_options *load, cw_error *error)
{
    const bool grows = option_text(given, "quantum-growth"), shrinks = option_text(given, "quantum-shrink");
    if (grows && shrinks)
        return cw_error_set(error, "give either -y or -Y, not both");
    if (!option_number(given, "tolerance", 0, DBL_MAX, &load->tolerance, error) ||
        !option_number(given, "quantum", 0, DBL_MAX, &load->quantum, error) ||
        !option_number(given, grows ? "quantum-growth" : "quantum-shrink", 0, 1, &load->quantum_ratio, error))
        return false;
    load->exact = load->tolerance == 0 && option_text(given, "tolerance");
    if (load->quantum > 0 && (grows || shrinks))
        load->quantum_strategy = grows ? CW_QUANTUM_GROWS_ON_CHANGE : CW_QUANTUM_SHRINKS_ON_CHANGE;
    return true;
}

/* `[SECTION.]NAME=FILE` becomes `[SECTION.]layer=NAME FILE`. */
static char *layer_setting(const char *text, const char *equals)
{
    const char *dot = memrchr(text, '.', (size_t)(equals - text)), *name = dot ? dot + 1 : text;
    char *setting;
    const int length =
        asprintf(&setting, "%.*slayer=%.*s %s", (int)(name - text), text, (int)(equals - name), name, equals + 1);
    return length < 0 ? NULL : setting;
}

static bool read_overrides(const arguments *given, model_source *source, cw_error *error)
{
    char **next = source->overrides = calloc(given->count + 1, sizeof *source->overrides);
    if (!next)
        return cw_error_set(error, "out of memory");
    source->load.overrides = (const char *const *)source->overrides;
    for (const given_argument *each = given->given; each < given->given + given->count; each++) {
        const bool is_layer = each->option && !strcmp(each->option->name, "layer");
        if (!is_layer && !(each->option && !strcmp(each->option->name, "set")))
            continue;
        const char *equals = strchr(each->value, '=');
        if (!equals || equals == each->value || (is_layer && !equals[1]))
            return cw_error_set(error, "--%s takes %s, not '%s'", each->option->name, each->option->argument,
                                each->value);
        *next = is_layer ? layer_setting(each->value, equals) : strdup(each->value);
        if (!*next++)
            return cw_error_set(error, "out of memory");
    }
    return true;
}

bool model_source_read(const arguments *given, const cw_atomic_binding *const *atomics,
                       const cw_cell_binding *const *cells, model_source *source, cw_error *error)
{
    *source = (model_source){.load = {.events = option_text(given, "events"),
                                      .partition = option_text(given, "partition-file"),
                                      .no_preprocessing = option_text(given, "no-preprocessing"),
                                      .check_rule_conflicts = option_text(given, "rule-conflicts"),
                                      .atomics = atomics,
                                      .cells = cells,
                                      .user = source,
                                      .on_warning = warn_briefly}};
    int dialect = CW_DIALECT_CURRENT, order = -1;
    if (!option_choice(given, "dialect", CW_NAMES("current", "classic"), &dialect, error) ||
        !option_choice(given, "order", CW_NAMES("parallel", "classic"), &order, error) ||
        !option_integer(given, "seed", 0, UINT64_MAX, &source->load.seed, error))
        return false;
    source->load.order = (cw_order)(CW_ORDER_PARALLEL + order);
    source->load.dialect = (cw_dialect)dialect;
    return read_path(given, source, error) && read_numbers(given, &source->load, error) &&
           read_overrides(given, source, error);
}

cw_project *model_source_load_for_log(model_source *source, cw_error *error)
{
    source->load.on_warning = NULL;
    cw_project *project = cw_project_load(NULL, source->path, &source->load, error);
    if (!project)
        cw_error_set(error, "%s\nLeave out -m to take the size of the space from the log alone.", error->message);
    return project;
}

void model_source_release(model_source *source)
{
    for (char **setting = source->overrides; setting && *setting; setting++)
        free(*setting);
    free(source->overrides);
    source->overrides = NULL;
}

cw_series *series_of_project(cw_world *world, cw_project *project, const cw_series_options *options, cw_error *error)
{
    cw_buffer spaces = {0};
    bool ok = true;
    for (size_t i = 0; ok && (!i || cw_project_space(project, i - 1)); i++)
        ok = cw_buffer_append(&spaces, &(cw_space *){cw_project_space(project, i)}, sizeof(cw_space *));
    cw_series *series = cw_world_agree(world, ok || cw_error_set(error, "out of memory"), error)
                            ? cw_series_create(world, spaces.data, options, error)
                            : NULL;
    cw_buffer_release(&spaces);
    return series;
}

const cw_landscape *landscape_of_space(cw_project *project, const cw_space *space)
{
    size_t index = 0;
    while (cw_project_space(project, index) && cw_project_space(project, index) != space)
        index++;
    return cw_project_landscape(project, index);
}
