check_LIBRARIES += tests/rules/librig.a
tests_rules_librig_a_SOURCES = tests/rules/rig.c tests/rules/rig.h tests/rules/random_rules.c tests/rules/random_rules.h

unit_tests += tests/rules/agreement_test
tests_rules_agreement_test_LDADD = tests/rules/librig.a $(LDADD)
