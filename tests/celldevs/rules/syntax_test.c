/* What loading rules accepts, refuses, warns of and finds out. */
#include <string.h>

#include "celldevs/rules/tree.h"
#include "tests/celldevs/rules/random_rules.h"
#include "tests/support/suite.h"

static rig *block;

static void set_up(void)
{
    block = rig_create(1);
}

static void tear_down(void)
{
    rig_destroy(block);
}

static void parse(const char *rules)
{
    ck_assert_msg(rig_parse(block, rules), "%s", block->error.message);
}

static const char *const mistakes[][2] = {
    {"", "test.ma:1: [rules] has no rules"},
    {"1 100 {truecont = 3}", "test.ma:1:8: unknown name 'truecont' in a rule; did you mean 'trueCount'?"},
    {"1 100 {$v = 1} # a remark 0 100 {t}", "unknown name '#' in a rule; a comment starts with '%'"},
    {"stray 0 100 {t}", "unknown name 'stray'"},
    {"{getArg(1)} 100 {t}", "unknown name 'getarg'"},
    {"1 100 {v = 1}", "a variable is written with '$'"},
    {"1 100 {t adn t}", ":10: unknown name 'adn' in a rule; did you mean 'and'?"},
    {"1 100 {(0,0) == 1}", "equality is written '='"},
    {"1 100 {(0,0) <> 1}", "inequality is written '!='"},
    {"1 100 {(0,0) => 1}", "is written '>='"},
    {"1 100 {(0,0) =< 1}", "is written '<='"},
    {"1 100 {t && t}", "joined by 'and' and 'or'"},
    {"1 100 {t} // done", "a comment starts with '%'"},
    {"/* first */ 1 100 {t}", "a comment starts with '%'"},
    {"0,5 100 {t}", "decimal comma"},
    {"1 100 {(0,0) > 0,5}", "decimal comma"},
    {"1 100 {0 < (0,0) < 1}", ":18: comparisons do not chain"},
    {"1 100 {(0,0)}", "a condition is needed"},
    {"1 100 {?}", "a condition is needed"},
    {"{1 + (1 = 1)} 100 {t}", "a value is needed"},
    {"{[1,2] + 1} 100 {t}", "a number is needed"},
    {"{[[1]]} 100 {t}", "a number is needed"},
    {"1 [1] {t}", "a number is needed"},
    {"(0,0) 100 {t}", "expected a rule's value"},
    {"1 100 {t", "the rules end here, but '}' must follow"},
    {"1 100", "the rules end here"},
    {"{~a := 1} 100 {t}", "expected ';', but found '}'"},
    {"{$v := 1;} 100 {t}", "expected '~port := value;'"},
    {"{min(1)} 100 {t}", "'min' takes 2 arguments"},
    {"{abs(1.0,2)} 100 {t}", "'abs' takes 1 argument"},
    {"{(0,0.5)} 100 {t}", "a whole number in the offset"},
    {"{~height := 1;} 100 {t}", "'~height' is a layer"},
    {"{portValue(in)} 100 {t}", "only in rules that 'portInTransition' names"},
    {"{portValue(wnd)} 100 {t}", "did you mean 'wind'?"},
};

START_TEST(mistakes_are_named)
{
    ck_assert(!rig_parse(block, mistakes[_i][0]));
    ASSERT_HAS(block->error.message, mistakes[_i][1]);
}
END_TEST

static const char *const traps[][2] = {
    {"{~a:=1;}10{t}", NULL},
    {"-1 pi {t} ? -0 {t} [1,2] 0 {t} {} {} 0 {t}", NULL},
    {"1 1 {$v = 1 and $v = 2 or $v = 3} 1 1 {$v = 1 or ($v = 2 and $v = 3)} 1 1 {1 = 1}", NULL},
    {"1 1 {$v = 1 or $v = 2 and $v = 3} 0 1 {t}", "test.ma:1:6: warning: 'and' is mixed with 'or'"},
    {"{(2,0) + (0,2)} 1 {t}", "(2,0) is outside the neighbourhood: 'neighbors' does not list it (and 1 more"},
    {"{(0,0,0,0,0,0,0,0,0,0)} 1 {t}", "wrong number of coordinates"},
    {"1 1 {t} # notes {a} 1 = b", ":9: warning: '#' starts no rule, so the rest of [rules] is ignored"},
    {"> {portValue(othre)} 1 {t}",
     "no cell has an input 'othre', so its value is always undefined; did you mean 'other'?"},
    {"1 1 {$v = 1}", "[rules] has no catch-all rule"},
};

START_TEST(traps_get_one_warning)
{
    parse(traps[_i][0]);
    const char *warnings = block->warnings.message;
    if (traps[_i][1]) {
        ASSERT_HAS(warnings, traps[_i][1]);
        warnings = strchr(warnings, '\n') + 1;
    }
    ck_assert_str_eq(warnings, "");
}
END_TEST

static bool parses_nested(const char *opening, const char *closing, int depth)
{
    cw_buffer text = {0};
    text_add(&text, "{");
    for (int i = 0; i < depth; i++)
        text_add(&text, "%s", opening);
    text_add(&text, "$v");
    for (int i = 0; i < depth; i++)
        text_add(&text, "%s", closing);
    text_add(&text, "} 1 {t}");
    const bool parsed = rig_parse(block, text.data);
    cw_buffer_release(&text);
    return parsed;
}

START_TEST(nesting_has_a_limit)
{
    static const char *const forms[][2] = {{"(", ")"}, {"-", ""}, {"abs(", ")"}, {"if(t,0,", ")"}};
    for (int i = 0; i < LENGTH(forms); i++) {
        ck_assert(parses_nested(forms[i][0], forms[i][1], CW_MAX_RULE_NESTING));
        ck_assert_int_eq(rig_evaluate(block, 0, RIG_CELL), CW_RULE_FIRED);
        ck_assert(!parses_nested(forms[i][0], forms[i][1], CW_MAX_RULE_NESTING + 1));
        ASSERT_HAS(block->error.message, "limit of 256");
    }
}
END_TEST

START_TEST(declared_names_may_hold_symbols_and_be_keywords)
{
    block->space.variables = (const char *const[]){"x[1]", "x", NULL};
    block->space.ports = (const char *const[]){"max", "alarm", NULL};
    *rig_variable(block, 0, RIG_CELL) = 3;
    parse("{~max := $x[1]+$x; send(alarm,1);} 1 {$x<1}");
    ck_assert(rig_evaluate(block, 0, RIG_CELL) == CW_RULE_FIRED && block->state.output_values[0] == 3);
    /* A send statement also clears a neighbour port of its name. */
    ck_assert(block->frame.output_count == 2 && block->state.output_ports[1] == 2);
}
END_TEST

START_TEST(facts_describe_the_rules)
{
    parse("{~a := [1,2,3]; ~b := 1;} 70.9 {$v = 1} {(0,0)~a} {2 * 40} {$v = 2} {} 1 {$v = 3} {(0,0)} 0 {t}");
    const cw_program_facts facts = cw_program_facts_of(block->program);
    ck_assert(facts.rule_count == 4 && facts.longest_tuple == 3 && facts.most_outputs == 2 && !facts.sends);
    ck_assert_int_eq(facts.least_delay, 70);
    ck_assert_uint_eq(cw_program_rule_location(block->program, 1)->column, 41);
    parse("{send(alarm,1)} {$v} {t}");
    ck_assert(cw_program_facts_of(block->program).least_delay == 0 && cw_program_facts_of(block->program).sends);
}
END_TEST

START_TEST(literals_that_rounding_spoils_are_found)
{
    parse("0.9 1 {(0,0) = 0.7 or (0,0) = 0.1 or (0,0) = 0.5}");
    ck_assert_uint_eq(cw_program_rounded_literal(block->program, 0.7, 1e-8)->column, 16);
    ck_assert_ptr_nonnull(cw_program_rounded_literal(block->program, 0.1, 0));
    ck_assert_ptr_null(cw_program_rounded_literal(block->program, 0.1, 1e-8));
    ck_assert_ptr_null(cw_program_rounded_literal(block->program, 0.5, 0));
    ck_assert_ptr_null(cw_program_rounded_literal(block->program, 0.95, 0));
}
END_TEST

START_TEST(damaged_rules_load_or_get_a_message)
{
    static const char stray[] = "(){}[],;!-=$~.e1 ";
    cw_random random = cw_random_at(1, 0, (cw_time){0}, 0);
    int refused = 0;
    for (int i = 0; i < 1000; i++) {
        cw_buffer text = {0};
        draw_rule_set(&random, RIG_WIDEST, WILD_RULES, &text);
        const uint32_t at = draw_below(&random, (uint32_t)text.size);
        ((char *)text.data)[at] = stray[draw_below(&random, sizeof stray)];
        block->error.message[0] = '\0';
        if (!rig_parse(block, text.data)) {
            ASSERT_HAS(block->error.message, "test.ma:1");
            refused++;
        }
        cw_buffer_release(&text);
    }
    ck_assert(refused > 500 && refused < 1000);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, mistakes_are_named, 0, LENGTH(mistakes));
    tcase_add_loop_test(tests, traps_get_one_warning, 0, LENGTH(traps));
    tcase_add_test(tests, nesting_has_a_limit);
    tcase_add_test(tests, declared_names_may_hold_symbols_and_be_keywords);
    tcase_add_test(tests, facts_describe_the_rules);
    tcase_add_test(tests, literals_that_rounding_spoils_are_found);
    tcase_add_test(tests, damaged_rules_load_or_get_a_message);
}
