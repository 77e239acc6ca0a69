/* An input is read as each kind of data file in turn, into a small space, and as a setting. */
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

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    sandbox_write("model.ma", model, sizeof model - 1);
    sandbox_write("data", bytes, size);
    start((cw_load_options){.overrides = CW_NAMES("initialCellsValue=data")});
    start((cw_load_options){.overrides = CW_NAMES("initialMapValue=data"), .dialect = CW_DIALECT_CLASSIC});
    start((cw_load_options){.overrides = CW_NAMES("initialVariablesValue=data")});
    start((cw_load_options){.events = "data"});
    start((cw_load_options){.partition = "data"});
    char *setting = strndup((const char *)bytes, size);
    cw_project_destroy(sandbox_load((cw_load_options){.overrides = CW_NAMES(setting)}));
    free(setting);
    return 0;
}
