check_LIBRARIES += tests/celldevs/rules/librig.a
tests_celldevs_rules_librig_a_SOURCES = tests/celldevs/rules/rig.c tests/celldevs/rules/rig.h tests/celldevs/rules/random_rules.c tests/celldevs/rules/random_rules.h

unit_tests += tests/celldevs/rules/syntax_test
tests_celldevs_rules_syntax_test_LDADD = tests/celldevs/rules/librig.a $(LDADD)
unit_tests += tests/celldevs/rules/meaning_test
tests_celldevs_rules_meaning_test_LDADD = tests/celldevs/rules/librig.a $(LDADD)
unit_tests += tests/celldevs/rules/distributions_test
tests_celldevs_rules_distributions_test_LDADD = tests/celldevs/rules/librig.a $(LDADD)
unit_tests += tests/celldevs/rules/agreement_test
tests_celldevs_rules_agreement_test_LDADD = tests/celldevs/rules/librig.a $(LDADD)
unit_tests += tests/celldevs/rules/cache_test
tests_celldevs_rules_cache_test_LDADD = tests/celldevs/rules/librig.a $(LDADD)

program_tests += tests/celldevs/rules/fast_paths_test.py tests/celldevs/rules/ranks_test.py
