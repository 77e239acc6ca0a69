/* An input is the options of a sweep, one on each line. */
#include <stdlib.h>

#include "cli/sweep/plan.h"
#include "tests/fuzz/sandbox.h"

enum { MOST_WORDS = 32 };

static const option_group options = {
    "", (const option[]){
            {"seeds", 0, "LIST", ""}, {"vary", 0, "LIST", "repeatable"}, {"set", 0, "SETTING", "repeatable"}, {0}}};

static void check_members(const sweep_plan *plan, FILE *out)
{
    const uint64_t last = plan->members - 1;
    char label[VALUE_TEXT];
    if (last >= MOST_MEMBERS || plan_diagonal(plan, MOST_MEMBERS) != plan_combination(plan, last) ||
        (plan->seeds.count > 1 && plan_seed(plan, 0) == plan_seed(plan, last)))
        abort();
    fputs(plan_label(plan, plan_combination(plan, last), label), out);
    plan_print_keys(plan, out);
    plan_print_values(plan, plan_combination(plan, last / 2), out);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    char *const text = strndup((const char *)bytes, size), *words[MOST_WORDS];
    FILE *out = fopen("/dev/null", "w");
    int count = 0;
    for (char *rest = text; rest && count < MOST_WORDS;)
        words[count++] = strsep(&rest, "\n");
    arguments given = {0};
    sweep_plan plan = {0};
    cw_error error = {""};
    if (arguments_parse(&given, (const option_group *const[]){&options, NULL}, count, words, &error) &&
        sweep_plan_read(&plan, &given, &error))
        check_members(&plan, out);
    else if (!error.message[0])
        abort();
    sweep_plan_release(&plan);
    arguments_release(&given);
    fclose(out);
    free(text);
    return 0;
}
