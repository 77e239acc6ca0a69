#ifndef TESTS_SUPPORT_SUITE_H
#define TESTS_SUPPORT_SUITE_H

#include <check.h>
#include <stdint.h>

/* Each unit test program defines this. */
void add_tests(TCase *tests);

/* PROPERTY_FIRST_SEED and PROPERTY_SEEDS move and widen a property test. */
uint64_t first_seed(void);
uint64_t seed_count(uint64_t usual);

#endif
