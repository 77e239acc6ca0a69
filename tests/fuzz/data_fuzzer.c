/* The first byte of an input says what the rest is: a kind of data file for a small space, or a setting. */
#include <stdlib.h>
#include <string.h>

#include "tests/fuzz/sandbox.h"

static const char model[] = "[top] components : g t@Transducer in : p link : p p@g "
                            "[g] type : cell dim : (2,3) delay : transport defaultDelayTime : 1 border : wrapped "
                            "neighbors : (0,0) initialValue : 0 stateVariables : a b in : p link : p p@g(0,0) "
                            "localTransition : r [r] rule : 0.7 1 { t }";

static void start(cw_load_options options)
{
    cw_project *project = sandbox_load(options);
    cw_error error;
    if (project)
        cw_simulation_destroy(
            cw_simulation_create(NULL, cw_project_model(project), &(cw_simulation_options){0}, &error));
    cw_project_destroy(project);
}

static void set(const uint8_t *bytes, size_t size)
{
    char *setting = strndup((const char *)bytes, size);
    cw_project_destroy(sandbox_load((cw_load_options){.overrides = CW_NAMES(setting)}));
    free(setting);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const cw_load_options kinds[] = {{.overrides = CW_NAMES("initialCellsValue=data")},
                                     {.overrides = CW_NAMES("initialMapValue=data"), .dialect = CW_DIALECT_CLASSIC},
                                     {.overrides = CW_NAMES("initialVariablesValue=data")},
                                     {.events = "data"},
                                     {.partition = "data"}};
    if (!size)
        return 0;
    const size_t kind = (size_t)bytes[0] - '0';
    sandbox_write("model.ma", model, sizeof model - 1);
    sandbox_write("data", bytes + 1, size - 1);
    if (kind < sizeof kinds / sizeof *kinds)
        start(kinds[kind]);
    else
        set(bytes + 1, size - 1);
    return 0;
}
