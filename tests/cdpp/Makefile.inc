program_tests += tests/cdpp/compile_test.py tests/cdpp/models_test.py tests/cdpp/version4_test.py
EXTRA_DIST += tests/cdpp/.clang-format tests/cdpp/classic/Register.cpp tests/cdpp/classic/ticker.cpp \
	tests/cdpp/classic/ticker.h tests/cdpp/parallel/register.cpp tests/cdpp/version4/reg.cpp \
	tests/support/cdpp_plugin.py
