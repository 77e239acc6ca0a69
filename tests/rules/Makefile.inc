check_LIBRARIES += tests/rules/librig.a
tests_rules_librig_a_SOURCES = tests/rules/rig.c tests/rules/rig.h tests/rules/random_rules.c tests/rules/random_rules.h

unit_tests += tests/rules/syntax_test
tests_rules_syntax_test_LDADD = tests/rules/librig.a $(LDADD)
unit_tests += tests/rules/meaning_test
tests_rules_meaning_test_LDADD = tests/rules/librig.a $(LDADD)
unit_tests += tests/rules/distributions_test
tests_rules_distributions_test_LDADD = tests/rules/librig.a $(LDADD)
unit_tests += tests/rules/agreement_test
tests_rules_agreement_test_LDADD = tests/rules/librig.a $(LDADD)
unit_tests += tests/rules/cache_test
tests_rules_cache_test_LDADD = tests/rules/librig.a $(LDADD)

program_tests += tests/rules/ranks_test.py
