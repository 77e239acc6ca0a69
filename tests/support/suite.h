#ifndef TESTS_SUPPORT_SUITE_H
#define TESTS_SUPPORT_SUITE_H

#include <check.h>

/* Each unit test program defines this. */
void add_tests(TCase *tests);

#endif
